-- One row for each outage, planned ones too, with its area and wind station.
with in_reach as (
    {{ in_areas(ref('inp_gridres__outages')) }}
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
    in_reach.* exclude (nearest_station, lone_station),
    {{ distance_km('in_reach.latitude', 'in_reach.longitude', 'stations.latitude', 'stations.longitude') }}
        as station_km,
    case
        when station_km <= settings.max_station_km then stations.station
        else in_reach.lone_station
    end as station
from in_reach
cross join {{ ref('inp_gridres__settings') }} as settings
cross join {{ ref('int_gridres__area_choice') }} as choice
left join area_stations on in_reach.area = area_stations.area
left join {{ ref('inp_gridres__stations') }} as stations
    on if(choice.wind_from = 'nearest', in_reach.nearest_station, area_stations.station) = stations.station
