-- One row for each event and instant at which its outages or customers out change, or are counted.
-- depends_on: {{ ref('int_gridres__gate') }}
with outages as not materialized (
    select * from {{ ref('int_gridres__event_outages') }}
),

restore_steps as (
    select
        event_id,
        unnest({{ restore_steps() }}) as step
    from outages
),

changes as (
    select
        event_id,
        started_at as changed_at,
        1 as starts,
        0 as restores,
        customers as customers_lost,
        0 * customers as customers_restored
    from outages
    union all
    select
        event_id,
        restored_at as changed_at,
        0 as starts,
        1 as restores,
        null as customers_lost,
        null as customers_restored
    from outages
    union all
    select
        event_id,
        step['restored_at'] as changed_at,
        0 as starts,
        0 as restores,
        null as customers_lost,
        step['customers'] as customers_restored
    from restore_steps
),

netted as (
    select
        event_id,
        changed_at,
        sum(customers_lost)::bigint as customers_lost,
        sum(customers_restored)::bigint as customers_restored,
        sum(starts)::bigint as starts,
        sum(restores)::bigint as restores
    from changes
    group by event_id, changed_at
)

select
    event_id,
    changed_at,
    (sum(starts) over so_far)::bigint as outages_so_far,
    (sum(restores) over so_far)::bigint as restores_so_far,
    outages_so_far - restores_so_far as outages_open,
    (sum(customers_lost) over so_far)::bigint as customers_out_so_far,
    (sum(customers_restored) over so_far)::bigint as customers_restored_so_far,
    customers_out_so_far - customers_restored_so_far as customers_out_now
from netted
window so_far as (partition by event_id order by changed_at rows unbounded preceding)
union all by name
-- Counts of customers out give the last of these curves alone. It ends when the count is back at the threshold.
select
    event_id,
    from_at as changed_at,
    customers_out as customers_out_now
from {{ ref('int_gridres__snapshots') }}
where event_id is not null
union all by name
select
    event_id,
    max(to_at) as changed_at,
    0 as customers_out_now
from {{ ref('int_gridres__snapshots') }}
where event_id is not null
group by event_id
