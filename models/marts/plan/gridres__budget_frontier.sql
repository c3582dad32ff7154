-- One row for each of a range of budgets.
with steps as (
    select unnest(frontier, recursive := true)
    from {{ ref('int_gridres__project_appraisals') }}
)

select * exclude (builds)
from steps
order by budget
