{{ config(error_if='> 0 and bool_or(stops_dbt)') }}

-- The failed checks that are not allowed. The test fails where they stop the gate, and otherwise warns. It runs after
-- the gate, so that a failure does not keep `dbt build` from building the marts of the checks.
-- depends_on: {{ ref('int_gridres__gate') }}
select
    check_name,
    message,
    stops_dbt
from {{ ref('int_gridres__checks') }}
where is_blocking
