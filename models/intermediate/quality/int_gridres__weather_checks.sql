{{ config(materialized='ephemeral') }}

-- One row for each check on the weather records.
with readings as (
    select
        count(*) as readings,
        count(wind_mph) as with_wind,
        min(observed_at) filter (wind_mph is not null) as first_at,
        max(observed_at) filter (wind_mph is not null) as last_at
    from {{ ref('inp_gridres__weather_readings') }}
),

stations as (
    select count(*) as stations from {{ ref('inp_gridres__stations') }}
),

-- Outages that are far from every station are another check's matter, unless all of them are. So are those of a
-- station in doubt.
coverage as (
    select
        if(count(station) > 0, count(station), count(*)) as outages,
        count(station) > 0 as has_station,
        count(*) filter (
            where wind_mph is not null
            or station in (
                select faults.station from {{ ref('int_gridres__wind_faults') }} as faults
                where faults.note is not null
            )
        ) as with_wind,
        min(started_at) as first_at,
        max(started_at) as last_at
    from {{ ref('int_gridres__outages') }}
),

reject_checks (check_name, all_clear, problem, remedy) as (
    values
    (
        'impossible_wind', 'No reading is physically impossible.', 'left out as impossible',
        'Check the unit of the file, and how it marks a missing value.'
    ),
    (
        'skipped_hour_readings', 'No reading falls in the hour that spring skips.', 'in the hour that spring skips',
        'The file is probably in standard time or UTC, not on the local clock: set weather_timezone.'
    ),
    (
        'dropped_readings', 'No reading is unreadable or flagged.', 'left out as unreadable or flagged by the source',
        'Download the files again, or use another station.'
    )
),

checked_rejects as (
    select
        *,
        case reason
            when 'impossible' then 'impossible_wind'
            when 'no_such_time' then 'skipped_hour_readings'
            else 'dropped_readings'
        end as check_name
    from {{ ref('inp_gridres__weather_rejects') }}
),

rejects as (
    select
        check_name,
        count(*) as readings,
        {{ examples(line_with('reason'), 'source_file, source_line, reason') }} as examples
    from checked_rejects
    group by check_name
),

station_rows as (
    select
        station,
        0 as dropped,
        1 as total
    from {{ ref('inp_gridres__weather_readings') }}
    union all
    select
        station,
        0 as dropped,
        1 as total
    from {{ ref('inp_gridres__daily_weather') }}
    union all
    select
        station,
        1 as dropped,
        is_whole_row::int as total
    from checked_rejects
    where check_name = 'dropped_readings' and station is not null
),

station_shares as (
    select
        station,
        sum(dropped)::bigint as dropped_rows,
        greatest(sum(total), sum(dropped))::bigint as all_rows,
        count(*) over () as stations
    from station_rows
    group by station
),

-- Good stations must not hide a bad one, so those above the threshold are judged alone. A garbled line or a footer
-- can look like a station, but not five times.
bad_stations as (
    select
        'dropped_readings' as check_name,
        sum(shares.dropped_rows) as dropped_rows,
        sum(shares.all_rows) as all_rows,
        {{ examples(
            "format('station {} ({:,} of {:,})', station, shares.dropped_rows, shares.all_rows)",
            '-shares.dropped_rows / shares.all_rows, station'
        ) }} as examples
    from station_shares as shares
    cross join {{ ref('inp_gridres__settings') }} as settings
    where
        shares.stations > 1
        and shares.dropped_rows >= 5
        and 100 * shares.dropped_rows
        > (settings.check_thresholds ->> '$.dropped_readings.warn_above_percent')::double * shares.all_rows
),

checks as (
    select
        'weather_coverage' as check_name,
        if(stations.stations > 0, coverage.outages - coverage.with_wind, 0) as rows_affected,
        coverage.outages as rows_checked,
        'Every outage that has a sound station has a wind speed.' as all_clear,
        format(
            'No wind speed for {:,} of {}{} ({:.0f}%). The outages run from {} to {}, and {}.',
            rows_affected, {{ counted('coverage.outages', 'outage') }},
            if(coverage.has_station, ' with a station', ''),
            {{ divide('100 * rows_affected', 'coverage.outages') }}, coverage.first_at::date, coverage.last_at::date,
            if(
                readings.with_wind = 0, 'the weather files have no wind readings through the day',
                format('the wind from {} to {}', readings.first_at::date, readings.last_at::date)
            )
        ) as problem,
        'Outage rates use only the time that both cover. ' || if(
            coverage.has_station or readings.with_wind = 0, 'Add hourly wind for the rest.',
            'No outage has a station: check the coordinates of both, and max_station_km.'
        ) as remedy
    from coverage
    cross join readings
    cross join stations

    union all

    select
        'station_notes' as check_name,
        count(*) as rows_affected,
        (select stations.stations from stations) as rows_checked,
        'Every station has coordinates, and a known unit and clock.' as all_clear,
        {{ examples("'Station ' || station || ': ' || rtrim(note, '.')", 'station') }} || '.' as problem,
        'Check that this is what the files mean.' as remedy
    from {{ ref('inp_gridres__stations') }}
    where note <> ''

    union all

    select
        reject_checks.check_name,
        coalesce(bad_stations.dropped_rows, rejects.readings, 0) as rows_affected,
        coalesce(bad_stations.all_rows, readings.readings + rows_affected) as rows_checked,
        reject_checks.all_clear,
        format('{} {}: {}.', {{ counted('rejects.readings', 'reading') }}, reject_checks.problem, rejects.examples)
        || coalesce(' Above the threshold: ' || bad_stations.examples || '.', '') as problem,
        reject_checks.remedy
    from reject_checks
    cross join readings
    left join rejects on reject_checks.check_name = rejects.check_name
    left join bad_stations on reject_checks.check_name = bad_stations.check_name
)

select
    checks.check_name,
    checks.rows_affected,
    checks.rows_checked,
    if(stations.stations > 0, checks.all_clear, 'Not checked: there is no weather.') as all_clear,
    checks.problem,
    checks.remedy
from checks
cross join stations
