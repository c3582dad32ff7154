{{ config(materialized='view') }}

-- One row for each customer class and duration that has a cost.
select
    customer_class,
    duration_hours,
    cost_per_customer,
    customer_share,
    price_year
from {{ without_database(ref('lnd_gridres__interruption_costs')) }}
