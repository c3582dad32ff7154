-- One row for each place and local day of the period: the customer time that accrued then, and how much is covered.
with calendar as (
    select
        dates.local_date,
        greatest({{ to_utc('dates.local_date::timestamp', 'settings.local_timezone') }}, dates.period_start_at)
            as from_at,
        least({{ to_utc('(dates.local_date + 1)::timestamp', 'settings.local_timezone') }}, dates.period_end_at)
            as to_at
    from (
        select
            *,
            unnest(generate_series(first_date, last_date, interval 1 day))::date as local_date
        from {{ ref('int_gridres__period') }}
    ) as dates
    cross join {{ ref('inp_gridres__settings') }} as settings
    where settings.has_snapshots
),

-- A step lasts a day and an hour at most, so it begins on one of these dates of UTC.
reach as (
    select
        *,
        unnest(generate_series((from_at - interval 25 hour)::date, to_at::date, interval 1 day))::date as utc_date
    from calendar
),

accrued as (
    select
        steps.area,
        reach.local_date,
        {% set seconds = seconds_between(
            'greatest(steps.from_at, reach.from_at)', 'least(steps.to_at, reach.to_at)'
        ) -%}
        sum(steps.customers_out * {{ seconds }})::bigint as customer_seconds,
        sum({{ seconds }})::bigint as counted_seconds,
        max(steps.customers_out) as peak_customers_out
    from {{ ref('int_gridres__snapshots') }} as steps
    inner join reach
        on steps.from_at::date = reach.utc_date and steps.from_at < reach.to_at and steps.to_at > reach.from_at
    group by steps.area, reach.local_date
),

gap_dates as (
    select
        *,
        unnest(generate_series(started_at::date - 1, ended_at::date + 1, interval 1 day))::date as local_date
    from {{ ref('int_gridres__snapshot_faults') }}
    where fault = 'gap'
),

missed as (
    select
        gap_dates.area,
        calendar.local_date,
        sum(greatest(0, {{ seconds_between(
            'greatest(gap_dates.started_at, calendar.from_at)', 'least(gap_dates.ended_at, calendar.to_at)'
        ) }}))::bigint as seconds
    from gap_dates
    inner join calendar on gap_dates.local_date = calendar.local_date
    group by gap_dates.area, calendar.local_date
)

select
    places.area,
    calendar.local_date,
    coalesce(accrued.customer_seconds, 0) as customer_seconds,
    coalesce(accrued.peak_customers_out, 0) as peak_customers_out,
    coalesce(accrued.counted_seconds, 0) as counted_seconds,
    {{ seconds_between('calendar.from_at', 'calendar.to_at') }} as day_seconds,
    day_seconds - coalesce(missed.seconds, 0) as covered_seconds
from {{ ref('int_gridres__places') }} as places
cross join calendar
left join accrued on places.area = accrued.area and calendar.local_date = accrued.local_date
left join missed on places.area = missed.area and calendar.local_date = missed.local_date
