{{ config(materialized='view') }}

-- One row if a plan was chosen that has projects.
with plans as (
    select unnest(plan, recursive := true) from {{ without_database(ref('int_gridres__planning')) }}
)

select
    projects,
    cost,
    annual_cost,
    lifetime_years
from plans
where projects > 0
