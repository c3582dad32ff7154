{{ config(materialized='ephemeral') }}

-- One row for each run of readings at one speed that cannot be true: a stuck sensor, a code for "missing", or a spike.
with steps as (
    select
        station,
        observed_at,
        wind_mph,
        gust_mph,
        lag(wind_mph) over by_time as mph_before,
        lead(wind_mph) over by_time as mph_after,
        lag(observed_at) over by_time as before_at
    from {{ ref('inp_gridres__weather_readings') }}
    where wind_mph is not null
    window by_time as (partition by station order by observed_at)
),

numbered as (
    select
        *,
        sum((wind_mph is distinct from mph_before)::int) over (partition by station order by observed_at) as run
    from steps
    where wind_mph in (mph_before, mph_after) or wind_mph >= 50
),

runs as (
    select
        station,
        wind_mph,
        min(observed_at) as from_at,
        max(observed_at) as to_at,
        count(*) as readings,
        {{ seconds_between('from_at', 'to_at') }} / 3600 as hours,
        wind_mph - greatest(min(mph_before), 0) > 50
        and wind_mph - min(mph_after) > 50
        and from_at <= min(before_at) + interval 90 minute as is_spike,
        coalesce(bool_or(gust_mph > wind_mph), false) as has_gust
    from numbered
    group by station, run, wind_mph
),

-- A code comes again and again, far above every speed that was measured.
codes as (
    select
        station,
        wind_mph
    from steps
    group by station, wind_mph
    qualify
        count(*) >= 3
        and wind_mph >= 50
        and sum(count(*)) over (partition by station) >= 200
        and wind_mph > 1.3 * lag(wind_mph) over (partition by station order by wind_mph)
),

-- A derecho also leaps from one reading to the next, but it brings a gust, or outages.
storms as (
    select
        runs.station,
        runs.from_at
    from runs
    inner join {{ ref('int_gridres__located_outages') }} as outages
        on
            runs.station = outages.station
            and outages.started_at between runs.from_at - interval 1 hour and runs.from_at + interval 1 hour
    where runs.is_spike
    group by runs.station, runs.from_at
    having count(*) >= 3
)

select
    runs.station,
    runs.from_at,
    runs.to_at,
    runs.readings,
    case
        -- A true calm can last for days in a sheltered place; any other speed cannot hold for 24 hourly readings.
        when runs.readings >= 12 and runs.hours >= if(runs.wind_mph = 0, 72, 23) then 'stuck_wind'
        when codes.station is not null or (runs.is_spike and not runs.has_gust and storms.station is null)
            then 'wind_jumps'
    end as check_name,
    format(
        'station {} from {} UTC ({:.0f} mph{})', runs.station, {{ to_the_minute('runs.from_at') }}, runs.wind_mph,
        if(runs.hours >= 2, format(' for {:,} hours', runs.hours::bigint), '')
    ) as seen
from runs
left join codes on runs.station = codes.station and runs.wind_mph = codes.wind_mph
left join storms on runs.station = storms.station and runs.from_at = storms.from_at
where check_name is not null
