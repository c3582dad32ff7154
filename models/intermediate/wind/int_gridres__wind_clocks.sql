{{ config(materialized='ephemeral') }}

-- One row for each station whose outages follow the wind best at a shift of some hours, which betrays a wrong clock.
with hourly_wind as (
    select
        station,
        (epoch(observed_at) / 3600)::bigint as hour,
        max(wind_mph) as mph
    from {{ without_stretches(ref('int_gridres__false_wind')) }} as kept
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
    from {{ ref('int_gridres__located_outages') }}
    where station is not null and not is_planned
    group by station, hour
),

spans as (
    select
        station,
        min(hour) as first_hour,
        max(hour) as last_hour,
        sum(outages) as outages
    from hourly_outages
    group by station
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
        hour // 24 as day,
        excess_mph,
        shifts.shift,
        hour + shifts.shift as outage_hour
    from windy_hours
    cross join generate_series(-14, 14) as shifts (shift)
),

-- Hours of one storm are not independent, but days nearly are. The station NULL is all stations together.
daily as (
    select
        shifted.station,
        shifted.day,
        shifted.shift,
        sum(shifted.excess_mph * coalesce(daily_rhythm.activity, 0)) as usual,
        sum(shifted.excess_mph * coalesce(hourly_outages.activity, 0)) - usual as score
    from shifted
    left join hourly_outages on shifted.station = hourly_outages.station and shifted.outage_hour = hourly_outages.hour
    left join daily_rhythm
        on shifted.station = daily_rhythm.station and shifted.outage_hour % 24 = daily_rhythm.hour_of_day
    group by grouping sets ((shifted.station, shifted.day, shifted.shift), (shifted.day, shifted.shift))
),

gains as (
    select
        station,
        shift,
        score,
        usual,
        score - max(score) filter (shift = 0) over (partition by station, day) as gain
    from daily
),

-- z is the gain over no shift in standard errors. It adds up the gains' roots, so that many days must agree.
totals as (
    select
        station,
        shift,
        round(sum(gain), 6) as total_gain,
        sum(score) >= sum(usual) as is_doubled,
        {{ divide('sum(sign(gain) * sqrt(abs(gain)))', 'sqrt(sum(abs(gain)))') }} as z
    from gains
    group by station, shift
),

best as (
    select * from totals
    qualify row_number() over (partition by station order by total_gain desc, abs(shift) asc, shift asc) = 1
),

-- Outages can trail the wind by an hour. Where they have nothing to do with it, the best of the shifts seldom reaches
-- a z of 3.3; the bar rises with the number of stations. A short record has too few storms for that, so 2.5 will do
-- where the shift also gives the windy hours twice their usual outages.
wrong as (
    select best.* from best
    left join spans on best.station = spans.station
    where
        abs(best.shift) >= 2
        and coalesce(spans.outages, (select sum(every.outages) from spans as every)) >= 100
        and best.z >= sqrt(
            pow(if(best.is_doubled, 2.5, 3.3), 2)
            + 2 * ln(if(best.station is null, 1, greatest((select count(counted.station) from spans as counted), 1)))
        )
)

-- A shift that shows over all stations together puts in doubt each one that gains by it.
select
    totals.station,
    format(
        'outages{} follow the wind best when its times are moved {} hours {}',
        if(wrong.station is null, ' over all stations', ''), abs(wrong.shift), if(wrong.shift > 0, 'later', 'earlier')
    ) as seen
from wrong
inner join totals on wrong.shift = totals.shift and coalesce(wrong.station, totals.station) = totals.station
where totals.total_gain > 0
qualify row_number() over (partition by totals.station order by wrong.station nulls last) = 1
