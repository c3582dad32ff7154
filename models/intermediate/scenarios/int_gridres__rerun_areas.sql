-- One row for each scenario and area (and `all`).
select
    scenario,
    area,
    unnest(of_area)  -- noqa: AL03
from {{ ref('int_gridres__reruns') }}
where of_area is not null
