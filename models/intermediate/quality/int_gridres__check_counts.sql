-- One row for each built-in check, with what it counted. int_gridres__checks judges the counts.
with of_outages as (
    select * from {{ ref('int_gridres__row_checks') }}
    union all by name
    select * from {{ ref('int_gridres__record_checks') }}
    union all by name
    select * from {{ ref('int_gridres__placeholder_checks') }}
    union all by name
    select * from {{ ref('int_gridres__month_checks') }}
    union all by name
    select * from {{ ref('int_gridres__event_checks') }}
    union all by name
    select * from {{ ref('int_gridres__few_records_checks') }}
    union all by name
    select * from {{ ref('int_gridres__weather_checks') }}
    union all by name
    select * from {{ ref('int_gridres__clock_checks') }}
    union all by name
    select * from {{ ref('int_gridres__choice_checks') }}
),

-- Of the checks above, only those on the weather's own readings apply to counts of customers out.
counts as (
    select * from of_outages
    where
        not (select given.has_snapshots from {{ ref('inp_gridres__settings') }} as given)
        or check_name in (
            'station_notes', 'dropped_readings', 'impossible_wind', 'skipped_hour_readings', 'wind_jumps', 'stuck_wind'
        )
    union all by name
    select * from {{ ref('int_gridres__snapshot_checks') }}
    where (select given.has_snapshots from {{ ref('inp_gridres__settings') }} as given)
)

select
    check_name,
    rows_affected::bigint as rows_affected,
    rows_checked::bigint as rows_checked,
    all_clear,
    problem,
    remedy,
    only_warns,
    expectation_result
from counts
