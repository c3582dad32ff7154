-- One row for each area and whole wind speed with exposure or an outage.
with counts as (
    select
        area,
        wind_mph,
        count(*) as outages
    from {{ ref('int_gridres__outages') }}
    where wind_mph is not null
    group by area, wind_mph
),

exposure as (
    select
        areas.area,
        exposure.wind_mph,
        exposure.exposure_hours
    from {{ ref('int_gridres__areas') }} as areas
    inner join {{ ref('int_gridres__exposure') }} as exposure on areas.station = exposure.station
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
order by all
