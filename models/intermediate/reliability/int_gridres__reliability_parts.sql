{{ config(materialized='ephemeral') }}

-- One row for each row of `reliability` and each cause, and again each circuit, with an interruption counted in it.
with interruptions as (
    select
        interruptions.area,
        days.year,
        days.is_major_event_day,
        days.customers_served as whole_customers,
        splits.split_by,
        if(splits.split_by = 'cause', interruptions.cause, interruptions.circuit) as part,
        sum(interruptions.interruptions) as interruptions,
        sum(interruptions.customers) as customers,
        sum(interruptions.customer_seconds) as customer_seconds
    from {{ ref('int_gridres__interruptions') }} as interruptions
    inner join {{ ref('int_gridres__calendar') }} as days on interruptions.local_date = days.local_date
    cross join (values ('cause'), ('circuit')) as splits (split_by)
    where interruptions.is_counted and interruptions.interruptions > 0
    group by all
),

with_whole as (
    select * from interruptions
    where area != 'all'
    union all
    select * replace ('all' as area) from interruptions
),

by_divisor as (
    select
        with_whole.area,
        with_whole.year,
        kinds.includes_major_event_days,
        with_whole.split_by,
        with_whole.part,
        with_whole.whole_customers,
        sum(with_whole.interruptions)::bigint as interruptions,
        sum(with_whole.customers)::bigint as customers_interrupted,
        sum(with_whole.customer_seconds) as customer_seconds
    from with_whole
    inner join (values (true), (false)) as kinds (includes_major_event_days)
        on kinds.includes_major_event_days or not with_whole.is_major_event_day
    group by all
),

totals as (
    select
        * exclude (whole_customers, interruptions, customers_interrupted, customer_seconds),
        sum(interruptions)::bigint as interruptions,
        sum(customers_interrupted)::bigint as customers_interrupted,
        sum(customer_seconds) / 60 as customer_minutes,
        {{ per_customer('customer_seconds / 60', 'whole_customers') }} as whole_saidi_minutes,
        {{ per_customer('customers_interrupted', 'whole_customers') }} as whole_saifi
    from by_divisor
    group by area, year, includes_major_event_days, split_by, part
)

select
    totals.*,
    case when totals.part is not null then rank() over worst_first end as worst_rank,
    if(yearly.customers_are_utility_wide, totals.whole_saidi_minutes, totals.customer_minutes / yearly.customers_served)
        as saidi_minutes,
    if(yearly.customers_are_utility_wide, totals.whole_saifi, totals.customers_interrupted / yearly.customers_served)
        as saifi,
    {{ divide('totals.customer_minutes', 'totals.customers_interrupted') }} as caidi_minutes,
    100 * {{ divide('totals.customer_minutes', 'yearly.customer_minutes') }} as share_percent,
    yearly.customers_served,
    yearly.is_part_year,
    yearly.note
from totals
inner join {{ ref('gridres__reliability') }} as yearly
    on
        totals.area = yearly.area
        and totals.year = yearly.year
        and totals.includes_major_event_days = yearly.includes_major_event_days
window worst_first as (
    partition by totals.split_by, totals.area, totals.year, totals.includes_major_event_days, totals.part is null
    order by coalesce(totals.customer_minutes, totals.interruptions) desc
)
