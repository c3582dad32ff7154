-- One row for each major event and instant at which one of its outages starts or is restored.
with members as (
    select * from {{ ref('gridres__outages') }}
    where major_event_id is not null
),

-- With counts of customers out, the curve is the places' own over the event's days, and need not end at 0.
windows as (
    select
        days.major_event_id,
        {{ to_utc('days.first_date::timestamp', 'settings.local_timezone') }} as from_at,
        least({{ to_utc('(days.last_date + 1)::timestamp', 'settings.local_timezone') }}, span.period_end_at) as to_at,
        unnest(generate_series(days.first_date - 2, days.last_date + 1, interval 1 day))::date as utc_date
    from {{ ref('int_gridres__major_events') }} as days
    cross join {{ ref('inp_gridres__settings') }} as settings
    cross join {{ ref('int_gridres__period') }} as span
),

steps as (
    select
        windows.major_event_id,
        greatest(counts.from_at, windows.from_at) as from_at,
        case when counts.to_at < windows.to_at then counts.to_at end as to_at,
        counts.customers_out
    from {{ ref('int_gridres__snapshots') }} as counts
    inner join windows
        on counts.from_at::date = windows.utc_date and counts.from_at < windows.to_at and counts.to_at > windows.from_at
),

changes as (
    select
        major_event_id,
        started_at as changed_at,
        1 as outages,
        customers
    from members
    union all
    select
        major_event_id,
        restored_at as changed_at,
        -1 as outages,
        -customers as customers
    from members
    union all
    select
        major_event_id,
        from_at as changed_at,
        null as outages,
        customers_out as customers
    from steps
    union all
    select
        major_event_id,
        to_at as changed_at,
        null as outages,
        -customers_out as customers
    from steps
    where to_at is not null
),

curve as (
    select
        major_event_id,
        changed_at,
        sum(sum(customers)) over so_far as customers_out_now,
        sum(sum(outages)) over so_far as outages_open
    from changes
    group by major_event_id, changed_at
    window so_far as (partition by major_event_id order by changed_at)
)

select
    major_event_id,
    changed_at,
    customers_out_now::bigint as customers_out_now,
    outages_open::bigint as outages_open
from curve
order by major_event_id, changed_at
