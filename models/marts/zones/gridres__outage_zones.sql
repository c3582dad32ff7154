-- One row for each outage and zone that it lies in: at most one for wind, and one for precipitation.
select * from {{ ref('int_gridres__outage_zones') }}
