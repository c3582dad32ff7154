-- One row for each station and instant.
with readings as (
    select
        station,
        observed_at,
        {{ latest_value('wind_mph') }} as wind_mph,
        {{ latest_value('gust_mph') }} as gust_mph,
        {{ latest_value('precipitation_in') }} as precipitation_in,
        {{ latest_value('snowfall_in') }} as snowfall_in,
        {{ latest_value('snow_depth_in') }} as snow_depth_in,
        {{ latest_direction('wind_mph') }} as wind_direction_degrees,
        {{ latest_value('temperature_f') }} as temperature_f,
        bool_or(is_running_total and reason is null) as is_running_total
    from {{ ref('stg_gridres__weather_rows') }}
    where is_usable and not is_daily
    group by station, observed_at
    having bool_or(reason is null)
),

-- Airports report the precipitation since their last routine report, which comes at one minute of each hour.
running as (
    select distinct
        station,
        observed_at,
        date_trunc('month', observed_at) as month,
        precipitation_in is not null as has_total
    from {{ ref('stg_gridres__weather_rows') }}
    where reason is null and not is_daily and is_running_total
),

common_minutes as (
    select
        station,
        month,
        minute(observed_at) as minute,
        count(*) as reports,
        count(*) filter (where has_total) as totals
    from running
    group by station, month, minute
    qualify reports >= max(reports) over (partition by station, month) / 2
),

minutes_with_totals as (
    select * from common_minutes
    qualify totals >= max(totals) over (partition by station, month) / 2
),

-- Of the minutes that regularly carry a total, it is the last; an odd one such as :53 beats a five-minute feed.
routine_minutes as (
    select
        station,
        month,
        arg_max(minute, (minute % 5 != 0, (minute + 59) % 60)) as routine_minute
    from minutes_with_totals
    group by station, month
),

-- Only the last total up to each routine report counts, since it contains the others.
hourly_totals as (
    select
        running.station,
        max(running.observed_at) as observed_at
    from running
    inner join routine_minutes
        on running.station = routine_minutes.station and running.month = routine_minutes.month
    where running.has_total
    group by running.station, date_trunc('hour', running.observed_at + to_minutes(59 - routine_minutes.routine_minute))
)

select
    readings.station,
    readings.observed_at,
    readings.wind_mph,
    readings.gust_mph,
    if(readings.is_running_total and hourly_totals.station is null, null, readings.precipitation_in)
        as precipitation_in,
    readings.snowfall_in,
    readings.snow_depth_in,
    readings.wind_direction_degrees,
    readings.temperature_f
from readings
left join hourly_totals on readings.station = hourly_totals.station and readings.observed_at = hourly_totals.observed_at
order by readings.station, readings.observed_at
