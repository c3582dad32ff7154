{#
    The rows of `points`, which have latitude and longitude, each with its `nearest_station` within reach, the
    `lone_station` that stands in where no distance can be measured, and the `station_count`.
#}
{% macro with_nearest_station(points) -%}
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
)

select
    measured.* exclude (nearest),
    network.station_count,
    network.lone_station,
    case
        when measured.nearest.km <= settings.max_station_km then measured.nearest.station
        else network.lone_station
    end as nearest_station
from measured
cross join {{ ref('inp_gridres__settings') }} as settings
cross join network
{%- endmacro %}

{# As above, and each with its `area`. The points also have area_value, sheet_number and source_line. #}
{% macro in_areas(points) -%}
with near_stations as (
    {{ with_nearest_station(points) }}
),

-- Empty unless the record chose another column than that of area_value.
chosen_cells as (
    select
        landed.sheet_number,
        landed.source_line,
        landed.cells[choice.area_positions[landed.sheet_number]] as cell
    from {{ ref('inp_gridres__outage_cells') }} as landed
    inner join {{ ref('int_gridres__area_choice') }} as choice on choice.area_positions is not null
),

named as (
    select
        near_stations.*,
        case
            when choice.area_by = 'station' then near_stations.nearest_station
            when choice.area_positions is null then near_stations.area_value
            else {{ unless_blank('chosen_cells.cell') }}
        end as area_name,
        case
            when choice.area_by = 'none' or (choice.area_by = 'station' and near_stations.station_count = 0) then 'all'
            -- The name `all` is kept for the whole utility.
            when area_name = 'all' then 'all (area)'
            else coalesce(area_name, 'unassigned')
        end as area
    from near_stations
    cross join {{ ref('int_gridres__area_choice') }} as choice
    left join chosen_cells
        on near_stations.sheet_number = chosen_cells.sheet_number and near_stations.source_line = chosen_cells.source_line
)

select * exclude (area_name, station_count) from named
{%- endmacro %}
