-- One row for each of the setting plan_limits.
select unnest(limits, recursive := true)
from {{ ref('int_gridres__project_appraisals') }}
