-- One row for each row of `reliability` and limit in hours.
{% set limits = [8, 12, 24, 48] %}

with totals as (
    select
        coalesce(lengths.area, 'all') as area,
        days.year,
        kinds.includes_major_event_days,
        map {
            {%- for hours in limits %}
                {{ hours }}: sum(lengths.customers) filter (where lengths.seconds > {{ hours }} * 3600),
            {%- endfor %}
        } as customers_by_limit,
        {{ hides_stages('lengths') }} as hides_stages
    from {{ ref('int_gridres__interruption_lengths') }} as lengths
    inner join {{ ref('gridres__daily_reliability') }} as days
        on lengths.local_date = days.local_date and days.area = 'all'
    inner join (values (true), (false)) as kinds (includes_major_event_days)
        on kinds.includes_major_event_days or not days.is_major_event_day
    where lengths.is_sustained
    group by days.year, kinds.includes_major_event_days, rollup (lengths.area)
    having lengths.area is distinct from 'all'
),

limits as (
    select unnest({{ limits }}) as hours
),

counted as (
    select
        yearly.*,
        limits.hours,
        totals.hides_stages,
        case
            when yearly.customers_interrupted is not null then coalesce(totals.customers_by_limit[limits.hours], 0)
        end as customers
    from {{ ref('gridres__reliability') }} as yearly
    cross join limits
    left join totals
        on
            yearly.area = totals.area
            and yearly.year = totals.year
            and yearly.includes_major_event_days = totals.includes_major_event_days
)

select
    counted.area,
    counted.year,
    counted.includes_major_event_days,
    counted.hours::bigint as longer_than_hours,
    counted.customers::bigint as customer_interruptions,
    100 * {{ divide('counted.customers', 'counted.customers_interrupted') }} as share_percent,
    counted.customers / counted.customers_served as per_customer_served,
    counted.customers_served,
    counted.is_part_year,
    nullif(concat_ws(
        ' ',
        {{ why_no_interruptions('counted') }},
        case when counted.hides_stages and counted.customers > 0 then 'At most: ' || {{ hidden_stages_note() }} end,
        case
            when counted.customers is not null and counted.customers_served is null
                then 'The figure per customer needs customers_served for this area.'
        end
    ), '') as note
from counted
cross join {{ ref('inp_gridres__settings') }} as settings
order by counted.area asc, counted.year asc, counted.includes_major_event_days desc, counted.hours asc
