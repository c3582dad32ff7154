-- One row for each place and count of customers out.
-- depends_on: {{ ref('int_gridres__gate') }}
select
    area,
    from_at as observed_at,
    to_at as held_until_at,
    customers_out,
    raw_customers_out,
    threshold_customers,
    event_id,
    wind_mph
from {{ ref('int_gridres__snapshots') }}
