-- One row for each local day of the whole utility, and for each area and day with a sustained interruption.
with totals as (
    select
        coalesce(sustained.area, 'all') as area,
        local_date,
        sum(interruptions) filter (where is_counted) as interruptions,
        sum(customers) filter (where is_counted) as customers,
        sum(customer_seconds) filter (where is_counted) as customer_seconds,
        sum(interruptions) filter (where is_planned) as planned_interruptions,
        sum(customers) filter (where is_planned) as planned_customers,
        sum(customer_seconds) filter (where is_planned) as planned_customer_seconds
    from {{ ref('int_gridres__interruptions') }} as sustained
    where is_sustained and is_covered
    group by local_date, rollup (sustained.area)
    having
        sustained.area is null
        or sustained.area != 'all' and sustained.area in (select areas.area from {{ ref('gridres__areas') }} as areas)
),

-- What a sum of no outages is: 0, but unknown in a gap, or where the input does not give it.
days as (
    select
        calendar.*,
        0 * calendar.customer_minutes as no_minutes,
        case when not calendar.is_gap and not settings.has_snapshots then 0 end as no_outages,
        no_outages + no_minutes as no_customers
    from {{ ref('int_gridres__calendar') }} as calendar
    cross join {{ ref('inp_gridres__settings') }} as settings
),

area_days as (
    select
        area,
        local_date
    from totals
    union distinct
    select
        'all' as area,
        local_date
    from days
),

filled as (
    select
        area_days.area,
        days.* exclude (customers_served, customer_minutes),
        coalesce(totals.interruptions, days.no_outages)::bigint as interruptions,
        coalesce(totals.customers, days.no_customers)::bigint as customers_interrupted,
        coalesce(totals.customer_seconds, days.no_minutes) / 60 as customer_minutes,
        if(served.is_utility_wide, days.customers_served, served.customers_served) as customers_served,
        coalesce(totals.planned_interruptions, days.no_outages)::bigint as planned_interruptions,
        coalesce(totals.planned_customers, days.no_customers)::bigint as planned_customers_interrupted,
        coalesce(totals.planned_customer_seconds, days.no_customers) / 60 as planned_customer_minutes
    from area_days
    inner join days on area_days.local_date = days.local_date
    left join totals on area_days.area = totals.area and area_days.local_date = totals.local_date
    left join {{ ref('int_gridres__customers_served') }} as served
        on area_days.area = served.area and days.year = served.year
)

select
    area,
    local_date,
    year,
    customer_minutes / customers_served as saidi_minutes,
    customers_interrupted / customers_served as saifi,
    is_major_event_day,
    t_med_minutes,
    t_med_source,
    t_med_days,
    interruptions,
    customers_interrupted,
    customer_minutes,
    customers_served,
    planned_interruptions,
    planned_customers_interrupted,
    planned_customer_minutes,
    is_covered
from filled
order by area, local_date
