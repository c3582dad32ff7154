{{ config(materialized='ephemeral') }}

-- One row for each sign that a station's wind is not all mean speeds in its stated unit.
with readings as (
    select
        *,
        lag(wind_mph) over by_time as mph_before,
        lead(wind_mph) over by_time as mph_after,
        lead(observed_at) over by_time <= lag(observed_at) over by_time + interval 3 hour as has_neighbours
    from {{ without_stretches(ref('int_gridres__false_wind')) }} as kept
    where wind_mph is not null
    window by_time as (partition by station order by observed_at)
),

-- A gust is some 1.4 times the mean. A true fresh wind dips that far between two readings as often as it peaks.
stations as (
    select
        station,
        count(*) filter (where has_neighbours and least(mph_before, mph_after) >= 10) as fresh,
        count(*) filter (
            where has_neighbours and least(mph_before, mph_after) >= 10
            and wind_mph > 1.3 * greatest(mph_before, mph_after)
        ) as peaks,
        count(*) filter (
            where has_neighbours and wind_mph >= 10 and 1.3 * wind_mph < least(mph_before, mph_after)
        ) as dips,
        count(*) as readings,
        avg(wind_mph) as mean_mph,
        count(*) filter (where gust_mph > 0) as gusts,
        count(*) filter (where gust_mph > 0 and wind_mph = gust_mph) as at_gust,
        count(*) filter (where gust_mph > 0 and wind_mph > gust_mph) as over_gust
    from readings
    group by station
),

minutes as (
    select
        station,
        minute(observed_at) as minute,
        {{ divide('2 * sum(wind_mph)', 'sum(mph_before + mph_after)') }} as ratio
    from readings
    where has_neighbours
    group by station, minute
    qualify count(*) >= greatest(100, sum(count(*)) over (partition by station) / 20)
)

select
    station,
    unit_doubt as seen
from {{ ref('inp_gridres__stations') }}
where unit_doubt is not null
union all
select
    station,
    format('its readings at minute {} of the hour are {:.1f} times those around them, as gusts would be', minute, ratio)
        as seen
from minutes
where ratio > 1.25
union all
select
    station,
    case
        when readings >= 200 and mean_mph > 45
            then format('it averages {:.0f} mph, as directions or tenths would', mean_mph)
        when peaks >= greatest(20, fresh / 20, 2 * dips)
            then format('{:,} readings stand far above both of their neighbours, as gusts among mean speeds do', peaks)
        -- Some sources repeat the wind where there was no gust, but they then have a gust in every row.
        when gusts >= 20 and (over_gust > gusts / 2 or (at_gust > 0.9 * gusts and gusts < readings / 2))
            then format('its wind is no lower than its gust in {:,} of {:,} readings', at_gust + over_gust, gusts)
    end as seen
from stations
where seen is not null
