-- One row for each local day of the whole utility, and for each area and day with a sustained interruption.
with calendar as (
    select unnest(generate_series(first_date, last_date, interval 1 day))::date as local_date
    from {{ ref('int_gridres__period') }}
),

-- What a sum of no outages is: 0, but unknown when the extract has no customer counts.
nobody as (
    select case when count(customers) > 0 then 0 end as customers from {{ ref('int_gridres__located_outages') }}
),

-- Planned work does not set the period, and can lie outside it.
interruptions as (
    select * from {{ ref('int_gridres__interruptions') }}
    where year(local_date) in (select year(calendar.local_date) from calendar)
),

with_whole as (
    select * from interruptions
    where area != 'all' and area in (select areas.area from {{ ref('gridres__areas') }} as areas)
    union all
    select * replace ('all' as area) from interruptions
    union all by name
    select
        'all' as area,
        local_date
    from calendar
),

totals as (
    select
        area,
        local_date,
        year(local_date) as year,
        sum(interruptions) filter (where not is_planned) as interruptions,
        sum(customers) filter (where not is_planned) as customers,
        sum(customer_seconds) filter (where not is_planned) as customer_seconds,
        sum(interruptions) filter (where is_planned) as planned_interruptions,
        sum(customers) filter (where is_planned) as planned_customers,
        sum(customer_seconds) filter (where is_planned) as planned_customer_seconds
    from with_whole
    group by area, local_date
),

-- Counts of customers out give only customer time, on the day on which it accrues. A day not covered has none.
accrued as (
    select
        coalesce(area, 'all') as area,
        local_date,
        case when sum(covered_seconds) > 0 then sum(customer_seconds) / 60 end as customer_minutes
    from {{ ref('int_gridres__snapshot_days') }} as counted
    group by grouping sets ((counted.area, local_date), (local_date))
    having counted.area is null or (counted.area != 'all' and sum(customer_seconds) > 0)
),

days as (
    select
        totals.area,
        totals.local_date,
        totals.year,
        coalesce(totals.interruptions, 0)::bigint as interruptions,
        coalesce(totals.customers, nobody.customers)::bigint as customers_interrupted,
        coalesce(totals.customer_seconds, nobody.customers) / 60 as customer_minutes,
        served.customers_served,
        coalesce(totals.planned_interruptions, 0)::bigint as planned_interruptions,
        coalesce(totals.planned_customers, nobody.customers)::bigint as planned_customers_interrupted,
        coalesce(totals.planned_customer_seconds, nobody.customers) / 60 as planned_customer_minutes
    from totals
    cross join nobody
    left join {{ ref('int_gridres__customers_served') }} as served
        on totals.area = served.area and totals.year = served.year
    where not exists (select 1 from accrued)
    union all by name
    select
        accrued.*,
        served.year,
        served.customers_served
    from accrued
    inner join {{ ref('int_gridres__customers_served') }} as served
        on accrued.area = served.area and year(accrued.local_date) = served.year
),

whole_days as (
    select * from days
    where area = 'all'
),

classed as (
    {{ classed_days('whole_days') }}
)

select
    days.area,
    days.local_date,
    days.year,
    days.customer_minutes / days.customers_served as saidi_minutes,
    days.customers_interrupted / days.customers_served as saifi,
    classed.is_major_event_day,
    classed.t_med_minutes,
    classed.t_med_source,
    classed.t_med_days,
    days.interruptions,
    days.customers_interrupted,
    days.customer_minutes,
    days.customers_served,
    days.planned_interruptions,
    days.planned_customers_interrupted,
    days.planned_customer_minutes
from days
inner join classed on days.local_date = classed.local_date
order by days.area, days.local_date
