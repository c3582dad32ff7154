-- One row for each area and whole wind speed with exposure or an outage.
-- With wind_from: nearest, a curve belongs to a station, so `area` is the station and holds the outages nearest to it.
-- depends_on: {{ ref('int_gridres__gate') }}
with outages as (
    select
        if(choice.wind_from = 'nearest', outages.station, outages.area) as area,
        outages.area as own_area,
        choice.wind_from = 'nearest' as is_of_station,
        outages.station,
        outages.wind_mph
    from {{ ref('int_gridres__outages') }} as outages
    cross join {{ ref('int_gridres__area_choice') }} as choice
    where outages.station is not null
),

counts as (
    select
        area,
        wind_mph,
        count(*) as outages
    from outages
    group by area, wind_mph
),

-- The areas whose outages a curve holds.
parts as (
    select
        area,
        own_area,
        is_of_station,
        station,
        count(wind_mph) as outages
    from outages
    group by area, own_area, is_of_station, station
),

-- A station's curve keeps the time before an area joined or after it left, so that a renamed area counts once.
part_hours as (
    select
        parts.area,
        parts.own_area,
        parts.outages,
        exposure.wind_mph,
        fsum(exposure.exposure_hours) filter (where exposure.area is null) as hours,
        coalesce(fsum(exposure.exposure_hours) filter (where exposure.area is not null), 0) as lacking_hours
    from parts
    inner join {{ ref('int_gridres__exposure') }} as exposure on parts.station = exposure.station
    where
        exposure.area is null
        or (exposure.area = parts.own_area and not (parts.is_of_station and exposure.is_absent))
    group by parts.area, parts.own_area, parts.outages, exposure.wind_mph
),

weighted as (
    select
        *,
        outages / greatest(fsum(hours - lacking_hours) over (partition by area, own_area), 1e-6) as outages_an_hour
    from part_hours
),

-- Where a curve holds several areas, the time that one lacks counts against it by that area's share of the outages.
exposure as (
    select
        area,
        wind_mph,
        max(hours) - coalesce({{ divide('fsum(outages_an_hour * lacking_hours)', 'fsum(outages_an_hour)') }}, 0)
            as exposure_hours
    from weighted
    group by area, wind_mph
    having exposure_hours > 1e-9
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
