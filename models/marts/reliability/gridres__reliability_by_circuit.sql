-- One row for each row of `reliability` and circuit with an unplanned interruption in it.
with parts as (
    select * from {{ ref('int_gridres__reliability_parts') }}
    where split_by = 'circuit'
),

listed as (
    {{ circuit_customers() }}
),

-- A circuit that is listed in several areas has them all. Where the areas are the circuits, each area's figure serves.
own as (
    select
        area,
        circuit_key,
        year,
        customers
    from listed
    where area is not null
    union all
    select
        'all' as area,
        circuit_key,
        year,
        sum(customers)::bigint as customers
    from listed
    group by all
    union all
    select
        'all' as area,
        lower(area) as circuit_key,
        year,
        max(customers_served) as customers
    from {{ ref('int_gridres__customers_served') }}
    where
        not is_utility_wide and not exists (select 1 from listed)
        and not exists (
            select 1 from {{ ref('int_gridres__interruptions') }} as interruptions
            where interruptions.is_counted and interruptions.area != interruptions.circuit
        )
    group by all
)

select
    parts.area,
    parts.year,
    parts.includes_major_event_days,
    coalesce(parts.part, '(not recorded)') as circuit,
    parts.worst_rank,
    parts.saidi_minutes,
    parts.saifi,
    parts.caidi_minutes,
    parts.share_percent,
    parts.interruptions,
    parts.customers_interrupted,
    parts.customer_minutes,
    parts.customers_served,
    parts.is_part_year,
    parts.note,
    coalesce(in_area.customers, in_all.customers) as circuit_customers_served,
    {{ divide('parts.customer_minutes', 'circuit_customers_served') }} as own_saidi_minutes,
    {{ divide('parts.customers_interrupted', 'circuit_customers_served') }} as own_saifi,
    case
        when parts.part is null then 'These outages name no circuit.'
        when circuit_customers_served is null then 'Its own SAIDI and SAIFI need its row in customers_served.'
        when circuit_customers_served = 0 then 'It has no customers in customers_served.'
    end as circuit_note
from parts
left join own as in_area
    on parts.area = in_area.area and lower(parts.part) = in_area.circuit_key and parts.year = in_area.year
left join own as in_all
    on in_all.area = 'all' and lower(parts.part) = in_all.circuit_key and parts.year = in_all.year
order by parts.area asc, parts.year asc, parts.includes_major_event_days desc, parts.worst_rank asc, parts.part asc
