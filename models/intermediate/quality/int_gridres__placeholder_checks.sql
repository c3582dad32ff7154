{{ config(materialized='ephemeral') }}

-- One row for each check on values that a system or a person wrote for want of the true one.
with outages as not materialized (
    select * from {{ ref('int_gridres__outages') }}
),

total as (
    select
        count(*) as outages,
        count(customers) as with_customers
    from outages
),

-- In UTC, which costs far less than local time. Summer time splits a local placeholder in two, and both stand out.
times_of_day as (
    select
        'start' as role,
        started_at::time as time_of_day,
        count(*) as outages
    from outages
    group by time_of_day
    union all
    select
        'restore' as role,
        restored_at::time as time_of_day,
        count(*) as outages
    from outages
    group by time_of_day
),

-- Compared with the same minute of the other hours, so that times which are merely rounded raise no alarm.
-- A storm can give many outages one odd instant, so such a time must be far more common than a round one.
spikes as (
    select
        times.role,
        times.time_of_day
    from times_of_day as times
    cross join total
    window same_minute as (partition by times.role, minute(times.time_of_day), second(times.time_of_day))
    qualify
        times.outages >= greatest(20, total.outages * if(minute(times.time_of_day) in (0, 30, 59), 0.02, 0.2))
        and times.outages > 8 * (sum(times.outages) over same_minute - times.outages) / 23
),

suspect_times as (
    select
        source_file,
        source_line,
        started_at,
        restored_at,
        started_at::time in (
            select spikes.time_of_day from spikes
            where spikes.role = 'start'
        ) as in_start,
        restored_at::time in (
            select spikes.time_of_day from spikes
            where spikes.role = 'restore'
        ) as in_restore
    from outages
),

placeholder_times as (
    select
        suspect.source_file,
        suspect.source_line,
        suspect.in_start and suspect.in_restore as in_both,
        case when suspect.in_start then 'start ' else 'restore ' end || {{ to_the_minute(to_local(
            'if(suspect.in_start, suspect.started_at, suspect.restored_at)', 'settings.local_timezone'
        )) }} as remark
    from suspect_times as suspect
    cross join {{ ref('inp_gridres__settings') }} as settings
    where suspect.in_start or suspect.in_restore
),

counts as (
    select
        customers,
        count(*) as outages
    from outages
    where customers is not null
    group by customers
),

-- 999 is also a true count, so it must stand out from the counts around it. Hardly any true count is 99,999.
suspect_counts as (
    select
        counts.customers,
        regexp_full_match(counts.customers::varchar, '9{3,}|32767|65535|2147483647') as is_marker
    from counts
    cross join total
    window nearby as (order by counts.customers range between 50 preceding and 50 following exclude current row)
    qualify
        (is_marker and counts.customers >= 99999)
        or (is_marker and counts.outages >= 3 + coalesce(sum(counts.outages) over nearby, 0) / 10)
        or counts.outages >= greatest(100, 0.9 * total.with_customers)
)

select
    'placeholder_times' as check_name,
    count(*) as rows_affected,
    (select total.outages from total) as rows_checked,
    'No start or restore time looks like a placeholder.' as all_clear,
    format(
        '{} with a time that looks like a placeholder (a time of day far more common than the others): {}.',
        {{ counted('count(*)', 'outage') }}, {{ examples(line_with('remark'), 'source_file, source_line') }}
    ) as problem,
    'Export the true times. If dates and times are in separate columns, name both under columns.' as remedy,
    not bool_or(in_both) as only_warns
from placeholder_times

union all

select
    'placeholder_counts' as check_name,
    count(*) as rows_affected,
    (select total.with_customers from total) as rows_checked,
    'No count of customers looks like a placeholder.' as all_clear,
    format(
        '{} with a count that looks like a placeholder (such as 9999, or one value nearly throughout): {}.',
        {{ counted('count(*)', 'outage') }},
        {{ examples(
            line_with(counted('outages.customers', 'customer')), '-outages.customers, source_file, source_line'
        ) }}
    ) as problem,
    'They are used as written. Correct or blank them, or set those rows aside with exclude.' as remedy,
    not bool_or(suspect_counts.is_marker) as only_warns
from outages
inner join suspect_counts on outages.customers = suspect_counts.customers
