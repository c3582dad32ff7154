-- One row for each area (and `all`), year, choice of major event days and variation that leaves outages out.
{% set variations = ['without_long_records', 'without_worst_major_event'] %}

with outages as (
    select * from {{ ref('int_gridres__flagged_outages') }}
),

variations as (
    select unnest({{ variations }}) as variation
),

left_out as (
    select
        variations.variation,
        outages.area,
        outages.local_date,
        sum(outages.customer_seconds) as customer_seconds
    from outages
    cross join variations
    where if(variations.variation = 'without_long_records', outages.is_long, outages.is_in_worst_major_event)
    group by all
),

counted as (
    select
        area,
        local_date,
        sum(customer_seconds) as customer_seconds
    from {{ ref('int_gridres__interruptions') }}
    where is_counted
    group by all
),

-- The outages left out may include momentary ones, which SAIDI never counted. A day loses no more than it had.
lost as (
    select
        left_out.variation,
        coalesce(left_out.area, 'all') as area,
        left_out.local_date,
        sum(least(left_out.customer_seconds, counted.customer_seconds)) as customer_seconds
    from left_out
    inner join counted on left_out.area = counted.area and left_out.local_date = counted.local_date
    group by left_out.variation, left_out.local_date, rollup (left_out.area)
    having left_out.area is distinct from 'all'
),

days as (
    select
        variations.variation,
        daily.area,
        daily.local_date,
        daily.year,
        daily.customers_served,
        (daily.customer_minutes * 60)::bigint - coalesce(lost.customer_seconds, 0) as seconds_left,
        seconds_left / 60 as customer_minutes  -- noqa: RF02
    from {{ ref('gridres__daily_reliability') }} as daily
    cross join variations
    left join lost
        on variations.variation = lost.variation and daily.area = lost.area and daily.local_date = lost.local_date
),

{% for variation in variations %}
    days_{{ variation }} as (
        select * from days
        where area = 'all' and variation = '{{ variation }}'
    ),
{% endfor %}

classed as (
    {% for variation in variations %}
        select
            '{{ variation }}' as variation,
            local_date,
            is_major_event_day
        from ({{ classed_days('days_' ~ variation) }})
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

years as (
    select
        variation,
        year(local_date) as year,
        count(is_major_event_day) > 0 as has_t_med
    from classed
    where
        year(local_date) between (select year(min(outages.local_date)) from outages)
        and (select year(max(outages.local_date)) from outages)
    group by all
),

by_divisor as (
    select
        days.variation,
        days.area,
        days.year,
        days.customers_served,
        sum(days.seconds_left) as all_seconds,
        sum(days.seconds_left) filter (where not classed.is_major_event_day) as ordinary_seconds
    from days
    inner join classed on days.variation = classed.variation and days.local_date = classed.local_date
    group by all
),

totals as (
    select
        variation,
        area,
        year,
        {{ per_customer('all_seconds / 60') }} as all_minutes,
        {{ per_customer('ordinary_seconds / 60') }} as ordinary_minutes
    from by_divisor
    group by variation, area, year
)

select
    served.area,
    years.year,
    kinds.includes_major_event_days,
    years.variation,
    case
        when kinds.includes_major_event_days then coalesce(totals.all_minutes, 0)
        when years.has_t_med then coalesce(totals.ordinary_minutes, 0)
    end + 0 * served.customers_served as saidi_minutes
from years
inner join {{ ref('int_gridres__customers_served') }} as served on years.year = served.year
cross join (values (true), (false)) as kinds (includes_major_event_days)
left join totals on years.variation = totals.variation and served.area = totals.area and years.year = totals.year
where not exists (
    select 1 from {{ ref('int_gridres__coverage') }} as gap
    where
        not gap.is_covered and gap.area = served.area
        and gap.first_date <= make_date(years.year, 1, 1) and gap.last_date >= make_date(years.year, 12, 31)
)
