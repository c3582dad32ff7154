{{ config(materialized='ephemeral') }}

-- One row for each scenario, area, size class and metric. An index of risk has no size class.
select
    scenario,
    area,
    unnest(of_metric)  -- noqa: AL03
from {{ ref('int_gridres__reruns') }}
where of_metric is not null
