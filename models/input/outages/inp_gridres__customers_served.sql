{{ config(materialized='view') }}

-- One row for each figure given. The area `all` is the whole utility, and a row with no year serves every year.
select
    area,
    circuit,
    year,
    customers
from {{ without_database(ref('lnd_gridres__customers_served')) }}
