{{ config(materialized='view') }}

-- One row for each scenario and event that it changes.
select
    scenario,
    area,
    unnest(of_event)  -- noqa: AL03
from {{ without_database(ref('int_gridres__reruns')) }}
where of_event is not null
