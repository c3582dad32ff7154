-- One row for each kind of zone and station that measures it, with the zone that its records serve.
-- depends_on: {{ ref('int_gridres__gate') }}
with stations as (
    select * from {{ ref('inp_gridres__stations') }}
),

by_kind as (
    select
        *,
        'wind' as zone_kind
    from stations
    where has_wind or has_daily_wind
    union all
    select
        *,
        'precipitation' as zone_kind
    from stations
    where has_precipitation
),

-- An airport's hourly and daily files often carry different ids. Stations within 2 km share a zone.
sites as (
    select
        own.zone_kind,
        own.station,
        own.name,
        own.latitude,
        own.longitude,
        coalesce(first(twin.station order by twin.has_wind desc, twin.station asc), own.station) as centre
    from by_kind as own
    left join by_kind as twin
        on
            own.zone_kind = twin.zone_kind
            and twin.latitude between own.latitude - 0.02 and own.latitude + 0.02
            and {{ distance_km('own.latitude', 'own.longitude', 'twin.latitude', 'twin.longitude') }} <= 2
    group by own.zone_kind, own.station, own.name, own.latitude, own.longitude
),

located as (
    select count(latitude) as outages from {{ ref('int_gridres__outages') }}
)

select
    sites.zone_kind || '/' || sites.centre as zone_id,
    sites.* exclude (centre),
    sites.station = sites.centre as is_centre,
    -- Where no distance can be measured, a lone station is taken to be the one that the user meant.
    count(*) filter (where is_centre) over (partition by sites.zone_kind) = 1
    and (sites.latitude is null or located.outages = 0) as takes_all
from sites
cross join located
