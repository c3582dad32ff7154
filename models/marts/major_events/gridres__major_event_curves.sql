-- One row for each major event and instant at which its customers or outages out change.
with members as (
    select * from {{ ref('gridres__outages') }}
    where major_event_id is not null
),

restores as (
    select
        major_event_id,
        unnest({{ restore_steps('round(3600 * customer_hours)') }}) as step
    from members
),

counts as (
    select * from {{ ref('int_gridres__major_event_counts') }}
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
        0 * customers as customers
    from members
    union all
    select
        major_event_id,
        step['restored_at'] as changed_at,
        0 as outages,
        -step['customers'] as customers
    from restores
    union all
    select
        major_event_id,
        from_at as changed_at,
        null as outages,
        customers_out as customers
    from counts
    union all
    select
        major_event_id,
        to_at as changed_at,
        null as outages,
        -customers_out as customers
    from counts
    where not is_cut_short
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
