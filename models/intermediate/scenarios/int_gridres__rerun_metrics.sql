{{ config(materialized='view') }}

-- One row for each scenario, area, size class and metric. An index of risk has no size class.
select
    scenario,
    area,
    unnest(of_metric)  -- noqa: AL03
from {{ without_database(ref('int_gridres__reruns')) }}
where of_metric is not null
