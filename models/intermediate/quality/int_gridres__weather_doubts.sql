{{ config(materialized='ephemeral') }}

-- One row for each doubt about the weather. None stops a run by default: the wind in doubt is left out.
-- The stake is the share of the wind readings, or for an unfair sample the share of the outages.
with stations as (
    select
        station,
        count(*) as readings
    from (
        select station from {{ ref('inp_gridres__weather_readings') }}
        where wind_mph is not null
        union all
        select station from {{ ref('inp_gridres__daily_weather') }}
    )
    group by station
),

doubts as (
    select
        check_name,
        is_left_out,
        sum(readings) as rows_affected,
        format(
            '{} {}: {}.', {{ counted('sum(readings)', 'wind reading') }},
            if(check_name = 'stuck_wind', 'stuck at one speed', 'far above the rest, with no storm to show for it'),
            {{ examples('seen', '-readings, station, from_at') }}
        ) as seen,
        'missing' as reading_taken
    from {{ ref('int_gridres__wind_faults') }}
    where from_at is not null
    group by check_name, is_left_out
    union all by name
    select
        faults.check_name,
        faults.is_left_out,
        stations.readings as rows_affected,
        format('Station {}: {}. {}', faults.station, faults.seen, faults.remedy) as seen,
        'unknown, so what uses its wind is NULL' as reading_taken
    from {{ ref('int_gridres__wind_faults') }} as faults
    inner join stations on faults.station = stations.station
    where faults.from_at is null
    union all by name
    select
        'station_moved' as check_name,
        ceil(stations.readings * sites.percent_elsewhere / 100) as rows_affected,
        format('Station {}: {}.', sites.station, sites.place_doubt) as seen,
        'standing at the first place throughout' as reading_taken,
        'give each place its own id, or name the right place in the stations file' as to_change
    from {{ ref('inp_gridres__stations') }} as sites
    inner join stations on sites.station = stations.station
    where sites.percent_elsewhere <= 5
    union all by name
    select
        'wind_sample' as check_name,
        is_left_out,
        outages as rows_affected,
        (select count(*) from {{ ref('int_gridres__outages') }}) as rows_checked,
        seen,
        'no ground for a yearly benefit with wind_only, which is NULL' as reading_taken
    from {{ ref('int_gridres__wind_samples') }}
)

select
    check_name,
    rows_affected,
    coalesce(doubts.rows_checked, (select sum(stations.readings) from stations)) as rows_checked,
    seen,
    if(not is_left_out, 'true as written, since allow_failed_checks names this check', reading_taken) as reading_taken,
    100 * rows_affected / coalesce(doubts.rows_checked, (select sum(stations.readings) from stations)) as stake_percent,
    coalesce(
        doubts.to_change,
        if(
            is_left_out, format('add {} to allow_failed_checks, which uses the wind as written', check_name),
            'remove it there'
        )
    ) as to_change
from doubts
