-- One row for each way of choosing projects.
select unnest(backtest, recursive := true)
from {{ ref('int_gridres__project_appraisals') }}
