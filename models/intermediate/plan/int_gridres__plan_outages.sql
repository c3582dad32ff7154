-- One row for each outage that the plan touches.
select unnest(touched_outages, recursive := true)
from {{ ref('int_gridres__project_appraisals') }}
