-- One row for each outage and zone that it lies in: at most one for wind, and one for precipitation.
select
    outage_id,
    zone_id,
    zone_kind,
    started_at,
    restored_at,
    link_until_at,
    customers,
    latitude,
    longitude
from {{ in_zones(ref('int_gridres__outages'), ref('int_gridres__zone_stations'), ref('inp_gridres__settings')) }}
