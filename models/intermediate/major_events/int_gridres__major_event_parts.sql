{{ config(materialized='ephemeral') }}

-- One row for each major event and each area, and again each cause, with an outage in it.
with members as not materialized (
    select
        outages.major_event_id,
        splits.split_by,
        coalesce(if(splits.split_by = 'area', outages.area, outages.cause), '(not recorded)') as part,
        outages.started_at,
        outages.restored_at,
        outages.customers,
        outages.customer_hours
    from {{ ref('gridres__outages') }} as outages
    cross join (values ('area'), ('cause')) as splits (split_by)
    where outages.major_event_id is not null
),

restores as (
    select
        major_event_id,
        split_by,
        part,
        unnest({{ restore_steps('round(3600 * customer_hours)') }}) as step
    from members
),

changes as (
    select
        major_event_id,
        split_by,
        part,
        started_at as changed_at,
        customers
    from members
    union all
    select
        major_event_id,
        split_by,
        part,
        step['restored_at'] as changed_at,
        -step['customers'] as customers
    from restores
),

curves as (
    select
        major_event_id,
        split_by,
        part,
        changed_at,
        sum(sum(customers)) over (partition by major_event_id, split_by, part order by changed_at) as customers_out_now
    from changes
    group by major_event_id, split_by, part, changed_at
),

peaks as (
    select
        major_event_id,
        split_by,
        part,
        max(customers_out_now)::bigint as peak_customers_out,
        arg_max(changed_at, (customers_out_now, -epoch(changed_at))) filter (where customers_out_now > 0) as peak_at
    from curves
    group by major_event_id, split_by, part
),

-- Hours go back to whole seconds, whose sum does not depend on the order of the rows.
totals as (
    select
        major_event_id,
        split_by,
        part,
        count(*) as outages,
        sum(customers)::bigint as customers_interrupted,
        sum((customer_hours * 3600)::bigint) as customer_seconds,
        max(restored_at) as ended_at
    from members
    group by major_event_id, split_by, part
)

select
    totals.major_event_id,
    totals.split_by,
    totals.part,
    totals.outages,
    totals.customers_interrupted,
    totals.customer_seconds / 3600 as customer_hours,
    100 * {{ divide('totals.customer_seconds', 'sum(totals.customer_seconds) over of_event') }} as share_percent,
    peaks.peak_customers_out,
    peaks.peak_at,
    totals.ended_at
from totals
inner join peaks
    on totals.major_event_id = peaks.major_event_id and totals.split_by = peaks.split_by and totals.part = peaks.part
window of_event as (partition by totals.major_event_id, totals.split_by)
