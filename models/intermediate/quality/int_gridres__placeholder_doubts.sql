{{ config(materialized='ephemeral') }}

-- One row for each kind of value that a system or a person may have written for want of the true one.
with outages as not materialized (
    select * from {{ ref('int_gridres__outages') }}
),

total as (
    select
        count(*) as outages,
        count(customers) as with_customers
    from outages
),

-- Local midnight and the minute before it, in UTC, in winter and in summer.
day_ends as (
    select ({{ to_utc('days.midnight', 'settings.local_timezone') }} - to_seconds(early.seconds))::time as time_of_day
    from unnest([timestamp '2024-01-15', timestamp '2024-07-15']) as days (midnight)
    cross join unnest([0, 1, 60]) as early (seconds)
    cross join {{ ref('inp_gridres__settings') }} as settings
),

-- In UTC, which costs far less than local time. Summer time splits a local placeholder in two, and both stand out.
times_of_day as (
    select
        'start' as role,
        started_at::time as time_of_day,
        count(*) as outages,
        min(started_at) < max(started_at) as recurs
    from outages
    group by time_of_day
    union all
    select
        'restore' as role,
        restored_at::time as time_of_day,
        count(*) as outages,
        min(restored_at) < max(restored_at) as recurs
    from outages
    group by time_of_day
),

-- Compared with the same minute of the other hours, so that times which are merely rounded raise no alarm.
-- A storm can give many outages one odd instant, so such a time must be far more common than a round one.
spikes as (
    select
        times.role,
        times.time_of_day,
        times.recurs and times.time_of_day in (select day_ends.time_of_day from day_ends) as is_day_end
    from times_of_day as times
    cross join total
    window same_minute as (partition by times.role, minute(times.time_of_day), second(times.time_of_day))
    qualify
        times.outages > 8 * (sum(times.outages) over same_minute - times.outages) / 23
        and times.outages >= case
            when is_day_end then greatest(5, total.outages * 0.002)
            else greatest(20, total.outages * if(minute(times.time_of_day) in (0, 30, 59), 0.02, 0.2))
        end
),

suspect_times as (
    select
        outages.outage_id,
        outages.source_file,
        outages.source_line,
        outages.customer_seconds,
        starts.is_day_end or restores.is_day_end or (starts.role is not null and restores.role is not null) as is_sure,
        coalesce(starts.role, restores.role) || ' ' || {{ to_the_minute(to_local(
            'if(starts.role is null, outages.restored_at, outages.started_at)', 'settings.local_timezone'
        )) }} as remark
    from outages
    left join spikes as starts on outages.started_at::time = starts.time_of_day and starts.role = 'start'
    left join spikes as restores on outages.restored_at::time = restores.time_of_day and restores.role = 'restore'
    cross join {{ ref('inp_gridres__settings') }} as settings
    where starts.role is not null or restores.role is not null
),

-- Runs of nines or eights, and the largest numbers of 16 bits. `step` is the last digit's worth.
markers (measure, amount, step) as (
    select
        'counts',
        unnest([999, 9999, 99999, 999999, 9999999, 99999999, 999999999, 8888, 88888, 32767, 65535]),
        1
    union all
    select
        'durations',
        nines * step,
        step
    from unnest([999, 9999, 99999]) as runs (nines)
    cross join unnest([36, 60, 360, 3600]) as units (step)
    where nines * step > 50000
    union all
    values ('durations', 99 * 3600, 3600), ('durations', 99 * 3600 + 59 * 60, 60)
),

amounts as (
    select
        'counts' as measure,
        customers as amount,
        count(*) as outages
    from outages
    where customers is not null
    group by customers
    union all
    select
        'durations' as measure,
        duration_seconds as amount,
        count(*) as outages
    from outages
    group by duration_seconds
),

ordinary as (
    select amounts.* from amounts
    anti join markers on amounts.measure = markers.measure and amounts.amount = markers.amount
),

-- 999 is also a true count, so it must lie far beyond the rest or stand out from the values around it.
suspect_amounts as (
    select
        amounts.measure,
        amounts.amount
    from amounts
    inner join markers on amounts.measure = markers.measure and amounts.amount = markers.amount
    left join ordinary on amounts.measure = ordinary.measure
    group by amounts.measure, amounts.amount, amounts.outages, markers.step
    having
        (amounts.measure = 'counts' and amounts.amount >= 99999)
        or amounts.amount > max(ordinary.amount) * if(amounts.outages > 1, 1, 4)
        or amounts.outages >= 3 + coalesce(
            sum(ordinary.outages) filter (where abs(ordinary.amount - amounts.amount) <= 50 * markers.step), 0
        ) / 10
),

suspect_values as (
    select
        outages.*,
        'placeholder_counts' as check_name,
        'count' as noun,
        {{ counted('outages.customers', 'customer') }} as remark
    from outages
    inner join suspect_amounts on outages.customers = suspect_amounts.amount and suspect_amounts.measure = 'counts'
    union all
    select
        outages.*,
        'placeholder_durations' as check_name,
        'duration' as noun,
        format('{:g} minutes, or {:g} hours', outages.duration_seconds / 60, outages.duration_seconds / 3600) as remark
    from outages
    inner join suspect_amounts
        on outages.duration_seconds = suspect_amounts.amount and suspect_amounts.measure = 'durations'
)

select
    'placeholder_times' as check_name,
    count(*) as rows_affected,
    format(
        '{} with a time that looks like a placeholder (a time of day far more common than the others): {}.',
        {{ counted('count(*)', 'outage') }}, {{ examples(line_with('remark'), 'source_file, source_line') }}
    ) as seen,
    'the times are true' as reading_taken,
    'they are not known, so those outages are left out' as other_reading,
    -count(*) as outages_moved,
    0 as customers_moved,
    -sum(customer_seconds) as seconds_moved,
    if(
        count(*) <= 50, {{ to_set_aside('outage_id') }},
        'export the true times, or name a date and a time column under columns'
    ) as to_change,
    bool_or(is_sure) is not true as only_warns
from suspect_times

union all by name

select
    check_name,
    count(*) as rows_affected,
    format(
        '{} with a {} that looks like a placeholder: {}.', {{ counted('count(*)', 'outage') }}, noun,
        {{ examples(line_with('remark'), '-customer_seconds, source_file, source_line') }}
    ) as seen,
    'the ' || noun || ' is true' as reading_taken,
    'it is not known, so those outages are left out' as other_reading,
    -count(*) as outages_moved,
    -sum(customers) as customers_moved,
    -sum(customer_seconds) as seconds_moved,
    {{ to_set_aside('outage_id') }} as to_change
from suspect_values
group by check_name, noun

union all by name

select
    'placeholder_counts' as check_name,
    amounts.outages as rows_affected,
    format('{:,} outages, nearly all, have the count {:,}.', amounts.outages, amounts.amount) as seen,
    'name the column of customers affected under columns' as to_change,
    true as only_warns
from amounts
cross join total
where amounts.measure = 'counts' and amounts.outages >= greatest(100, 0.9 * total.with_customers)
