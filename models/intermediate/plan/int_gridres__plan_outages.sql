{{ config(materialized='view') }}

-- One row for each outage that the plan touches.
select unnest(outages, recursive := true) from {{ without_database(ref('int_gridres__planning')) }}
