-- One row for each area and whole wind speed with exposure or an outage.
-- With wind_from: nearest, a curve belongs to a station, so `area` is the station and holds the outages nearest to it.
-- depends_on: {{ ref('int_gridres__gate') }}
with counts as (
    select
        if(choice.wind_from = 'nearest', outages.station, outages.area) as area,
        outages.station,
        outages.wind_mph,
        count(*) as outages
    from {{ ref('int_gridres__outages') }} as outages
    cross join {{ ref('int_gridres__area_choice') }} as choice
    where outages.station is not null
    group by all
),

area_stations as (
    select distinct
        area,
        station
    from counts
),

exposure as (
    select
        area_stations.area,
        exposure.wind_mph,
        exposure.exposure_hours
    from area_stations
    inner join {{ ref('int_gridres__exposure') }} as exposure on area_stations.station = exposure.station
)

select
    coalesce(exposure.area, counts.area) as area,
    coalesce(exposure.wind_mph, counts.wind_mph) as wind_mph,
    coalesce(counts.outages, 0) as outages,
    coalesce(exposure.exposure_hours, 0) as exposure_hours,
    coalesce(counts.outages, 0) / exposure.exposure_hours as outages_per_hour,
    case when exposure.area is null then 'The wind was at this speed for an instant only, which gives no rate.' end
        as note
from exposure
full join counts on exposure.area = counts.area and exposure.wind_mph = counts.wind_mph
where coalesce(exposure.wind_mph, counts.wind_mph) is not null
order by all
