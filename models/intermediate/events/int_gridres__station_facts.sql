-- One row: what the choices need to know of the wind stations. It counts nothing if no choice is left.
with choosing as (
    select len(to_choose) > 0 as is_choosing from {{ ref('inp_gridres__settings') }}
),

outages as (
    select
        latitude,
        longitude
    from {{ ref('inp_gridres__outages') }}
    where not is_planned and (select choosing.is_choosing from choosing)
),

in_reach as (
    {{ with_nearest_station('outages') }}
)

select
    (select histogram(in_reach.nearest_station) from in_reach) as outages_by_station,
    count(*) as wind_days,
    quantile_disc(peak_wind_mph, 0.99) as rare_wind_mph,
    max(peak_wind_mph) as highest_wind_mph
from {{ ref('int_gridres__weather_days') }}
where (select choosing.is_choosing from choosing)
