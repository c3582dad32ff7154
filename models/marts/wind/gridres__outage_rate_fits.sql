-- One row for each area, model and method.
select * from {{ ref('int_gridres__outage_rate_fits') }}
