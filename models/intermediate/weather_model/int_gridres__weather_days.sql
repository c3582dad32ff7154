-- One row for each station and local day whose wind is known, with the measures of the daily outage model.
with readings as (
    select
        readings.*,
        {{ to_local('readings.observed_at', 'settings.local_timezone') }} as observed_at_local
    from {{ ref('int_gridres__usable_readings') }} as readings
    cross join {{ ref('inp_gridres__settings') }} as settings
),

-- A day's peak is known only with a reading in each quarter of it.
of_readings as (
    select
        station,
        observed_at_local::date as local_date,
        'highest_reading' as wind_measure,
        max(wind_mph) as peak_wind_mph,
        arg_max(wind_direction_degrees, (wind_mph, observed_at)) filter (where wind_mph is not null)
            as wind_direction_degrees,
        max(gust_mph) as gust_mph,
        sum(precipitation_in::decimal(18, 9))::double as precipitation_in,
        sum(snowfall_in::decimal(18, 9))::double as snowfall_in,
        min(temperature_f) as min_temperature_f,
        max(temperature_f) as max_temperature_f
    from readings
    group by station, local_date
    having count(distinct hour(observed_at_local) // 6) filter (where wind_mph is not null) = 4
),

of_summaries as (
    select
        station,
        local_date,
        unnest(['fastest_2_minute', 'highest_reading_of_day']) as wind_measure,
        unnest([fastest_2_minute_wind_mph, max_wind_mph]) as peak_wind_mph,
        wind_direction_degrees,
        gust_mph,
        precipitation_in,
        snowfall_in,
        min_temperature_f,
        max_temperature_f
    from {{ ref('int_gridres__usable_days') }}
),

days as (
    select * from of_readings
    union all
    select * from of_summaries
    where peak_wind_mph is not null
),

-- The measures of wind differ in size, so a station keeps to the one that it has most days of.
usual as (
    select
        station,
        wind_measure
    from days
    group by station, wind_measure
    qualify row_number() over (partition by station order by count(*) desc, wind_measure asc) = 1
)

select
    days.station,
    days.local_date,
    days.wind_measure,
    days.peak_wind_mph,
    days.wind_direction_degrees,
    coalesce(summaries.gust_mph, days.gust_mph) as gust_mph,
    coalesce(summaries.precipitation_in, days.precipitation_in) as precipitation_in,
    coalesce(summaries.snowfall_in, days.snowfall_in) as snowfall_in,
    coalesce(summaries.min_temperature_f, days.min_temperature_f) as min_temperature_f,
    coalesce(summaries.max_temperature_f, days.max_temperature_f) as max_temperature_f
from days
semi join usual on days.station = usual.station and days.wind_measure = usual.wind_measure
left join {{ ref('int_gridres__usable_days') }} as summaries
    on days.station = summaries.station and days.local_date = summaries.local_date
