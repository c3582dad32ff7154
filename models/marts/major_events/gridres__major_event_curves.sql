-- One row for each major event and instant at which one of its outages starts or is restored.
with members as (
    select * from {{ ref('gridres__outages') }}
    where major_event_id is not null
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
