{#
    The rows of `points`, which have latitude, longitude and area_value, each with its `area`, its `nearest_station`
    within reach, and the `lone_station` that stands in where no distance can be measured.
#}
{% macro in_areas(points) -%}
-- Stations with only daily wind form areas when there are no others.
with stations as (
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
            when
                count(*) = 1
                and (count(latitude) = 0 or (select count(kept.latitude) from {{ ref('inp_gridres__outages') }} as kept) = 0)
                then min(station)
        end as lone_station
    from stations
),

measured as (
    select * from {{ nearest_station(points, 'stations') }}
),

in_reach as (
    select
        measured.* exclude (nearest),
        network.lone_station,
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
    cross join {{ ref('inp_gridres__settings') }} as settings
    cross join network
)

select * exclude (area_name) from in_reach
{%- endmacro %}
