-- One row for each check. The models below count what is affected; this one judges the counts.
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
),

with_thresholds as (
    select
        counts.*,
        from_json(
            json_extract(settings.check_thresholds, '$.' || counts.check_name),
            '{"warn_above_percent": "double", "fail_above_percent": "double", "fail_above_rows": "bigint"}'
        ) as threshold,
        list_has_any(settings.allow_failed_checks ->> '$[*]', [counts.check_name, 'all']) as is_allowed
    from counts
    cross join {{ ref('inp_gridres__settings') }} as settings
),

-- The same rule as Threshold.status in Python. A check sets only_warns where its evidence is too weak to stop a run.
judged as (
    select
        *,
        case
            when
                100 * rows_affected > threshold['fail_above_percent'] * rows_checked
                and rows_affected > threshold['fail_above_rows']
                and only_warns is not true
                then 'fail'
            when 100 * rows_affected > threshold['warn_above_percent'] * rows_checked then 'warn'
            else 'pass'
        end as status
    from with_thresholds
)

select
    check_name,
    status,
    rows_affected::bigint as rows_affected,
    rows_checked::bigint as rows_checked,
    case
        when rows_affected = 0 then all_clear
        when status = 'pass' then 'Within the threshold. ' || problem
        else problem || ' ' || remedy
    end as message,
    is_row_check is true as is_row_check,
    -- With no outage there is nothing to analyse, whatever the settings allow.
    (status = 'fail' and not is_allowed) or (check_name = 'outages_kept' and rows_affected > 0) as is_blocking
from judged
order by status = 'pass', status, check_name
