{{ config(materialized='ephemeral') }}

-- One row: the stations whose outages follow the wind best at a shift of some hours, which betrays a wrong clock.
with hourly_wind as (
    select
        station,
        (epoch(observed_at) / 3600)::bigint as hour,
        max(wind_mph) as mph
    from {{ ref('inp_gridres__weather_readings') }}
    where wind_mph is not null
    group by station, hour
),

-- The root keeps one great storm from deciding alone.
hourly_outages as (
    select
        station,
        (epoch(started_at) / 3600)::bigint as hour,
        sqrt(count(*)) as activity,
        count(*) as outages
    from {{ ref('int_gridres__outages') }}
    where station is not null
    group by station, hour
),

spans as (
    select
        station,
        min(hour) as first_hour,
        max(hour) as last_hour
    from hourly_outages
    group by station
    having sum(outages) >= 200
),

-- Wind and outages each have a daily rhythm of their own, which would line up at some shift by chance.
daily_rhythm as (
    select
        spans.station,
        hourly_outages.hour % 24 as hour_of_day,
        sum(hourly_outages.activity) * 24 / any_value(spans.last_hour - spans.first_hour + 1) as activity
    from hourly_outages
    inner join spans on hourly_outages.station = spans.station
    group by spans.station, hour_of_day
),

strong_wind as (
    select
        station,
        quantile_disc(mph, 0.9) as mph
    from hourly_wind
    group by station
),

windy_hours as (
    select
        hourly_wind.station,
        hourly_wind.hour,
        hourly_wind.mph - strong_wind.mph as excess_mph
    from hourly_wind
    inner join strong_wind on hourly_wind.station = strong_wind.station
    inner join spans on hourly_wind.station = spans.station
    where hourly_wind.mph > strong_wind.mph and hourly_wind.hour between spans.first_hour + 14 and spans.last_hour - 14
),

-- No time zone is more than 14 hours from UTC.
shifted as (
    select
        station,
        hour // 168 as week,
        excess_mph,
        shifts.shift,
        hour + shifts.shift as outage_hour
    from windy_hours
    cross join generate_series(-14, 14) as shifts (shift)
),

-- Hours of one storm are not independent, but weeks nearly are. The station NULL is all stations together.
weekly as (
    select
        shifted.station,
        shifted.week,
        shifted.shift,
        sum(shifted.excess_mph * (coalesce(hourly_outages.activity, 0) - coalesce(daily_rhythm.activity, 0))) as score
    from shifted
    left join hourly_outages on shifted.station = hourly_outages.station and shifted.outage_hour = hourly_outages.hour
    left join daily_rhythm
        on shifted.station = daily_rhythm.station and shifted.outage_hour % 24 = daily_rhythm.hour_of_day
    group by grouping sets ((shifted.station, shifted.week, shifted.shift), (shifted.week, shifted.shift))
),

gains as (
    select
        station,
        shift,
        score - max(score) filter (shift = 0) over (partition by station, week) as gain
    from weekly
),

-- z is the gain over no shift in standard errors. It adds up the gains' roots, so that many weeks must agree.
best as (
    select
        station,
        shift,
        {{ divide('sum(sign(gain) * sqrt(abs(gain)))', 'sqrt(sum(abs(gain)))') }} as z
    from gains
    group by station, shift
    qualify row_number() over (partition by station order by round(sum(gain), 6) desc, abs(shift) asc, shift asc) = 1
),

judged as (
    select count(station) as stations from best
),

-- Outages can trail the wind by an hour. Where they have nothing to do with it, the best of the shifts reaches a z of
-- 3.3 for under 1% of stations; the bar rises with their number. All together are named only if none is by itself.
wrong as (
    select
        station,
        format(
            '{}, outages follow the wind best when its times are moved {} hours {}',
            coalesce('at station ' || station, 'over all stations'), abs(shift), if(shift > 0, 'later', 'earlier')
        ) as description
    from best
    cross join judged
    where abs(best.shift) >= 2 and best.z >= sqrt(3.3 * 3.3 + 2 * ln(if(best.station is null, 1, judged.stations)))
    qualify best.station is not null or count(best.station) over () = 0
)

select
    'clock_shift' as check_name,
    case when count(*) > count(station) then (select judged.stations from judged) else count(*) end as rows_affected,
    (select judged.stations from judged) as rows_checked,
    if(
        (select judged.stations > 0 from judged), 'Outages follow the wind no better when the clock is shifted.',
        'Not checked: no station has enough outages and wind.'
    ) as all_clear,
    'A clock looks wrong: ' || {{ examples('description', 'station') }} || '.' as problem,
    'Every result that uses wind is in doubt. Check timezone, and whether the outage and weather files are in UTC '
    || 'or local time.' as remedy
from wrong
