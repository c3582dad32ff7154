-- One row for each area and whole wind speed with exposure or an outage.
select * from {{ ref('int_gridres__outage_rates') }}
