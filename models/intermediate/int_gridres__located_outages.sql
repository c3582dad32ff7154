-- One row for each outage, planned ones too, with its area and wind station.
with outages as not materialized (
    select * from {{ ref('inp_gridres__outages') }}
),

settings as (
    select
        area_by,
        wind_from,
        max_station_km
    from {{ ref('inp_gridres__settings') }}
),

-- Stations with only daily wind form areas when there are no others.
stations as (
    select
        station,
        latitude,
        longitude
    from {{ ref('inp_gridres__stations') }}
    where has_wind or has_daily_wind
    qualify has_wind = bool_or(has_wind) over ()
),

-- Where no distance can be measured, a lone station is taken to be the one that the user meant.
network as (
    select
        count(*) as station_count,
        case
            when count(*) = 1 and (count(latitude) = 0 or (select count(outages.latitude) from outages) = 0)
                then min(station)
        end as lone_station
    from stations
),

measured as (
    select * from {{ nearest_station('outages', 'stations') }}
),

in_reach as (
    select
        measured.* exclude (nearest),
        case
            when measured.nearest.km <= settings.max_station_km then measured.nearest.station
            else network.lone_station
        end as nearest_station,
        case when settings.area_by = 'station' then nearest_station else measured.area_value end as area_name,
        case
            when settings.area_by = 'none' or (settings.area_by = 'station' and network.station_count = 0) then 'all'
            -- The name `all` is kept for the whole utility.
            when area_name = 'all' then 'all (area)'
            else coalesce(area_name, 'unassigned')
        end as area
    from measured
    cross join settings
    cross join network
),

area_stations as (
    select
        area,
        nearest_station as station
    from in_reach
    where nearest_station is not null
    group by area, nearest_station
    qualify row_number() over (partition by area order by count_if(not is_planned) desc, nearest_station asc) = 1
)

select
    in_reach.* exclude (nearest_station, area_name),
    {{ distance_km('in_reach.latitude', 'in_reach.longitude', 'stations.latitude', 'stations.longitude') }}
        as station_km,
    case
        when station_km <= settings.max_station_km then stations.station
        else network.lone_station
    end as station
from in_reach
cross join settings
cross join network
left join area_stations on in_reach.area = area_stations.area
left join stations
    on if(settings.wind_from = 'nearest', in_reach.nearest_station, area_stations.station) = stations.station
