{# IEEE 1366 counts an interruption as sustained when it lasts longer than this. #}
{% macro momentary_minutes() -%}
    5
{%- endmacro %}

{# Shares out each row of `reliability` among the values of one column of the outages, worst first. #}
{% macro reliability_by(column) -%}
with days as (
    select
        local_date,
        is_major_event_day
    from {{ ref('gridres__daily_reliability') }}
    where area = 'all'
),

parts as (
    select
        interruptions.area,
        year(interruptions.local_date) as year,
        days.is_major_event_day,
        interruptions.{{ column }},
        sum(interruptions.interruptions) as interruptions,
        sum(interruptions.customers) as customers,
        sum(interruptions.customer_seconds) as customer_seconds
    from {{ ref('int_gridres__interruptions') }} as interruptions
    inner join days on interruptions.local_date = days.local_date
    where not interruptions.is_planned
    group by all
),

with_whole as (
    select * from parts
    where area != 'all'
    union all
    select * replace ('all' as area) from parts
),

totals as (
    select
        with_whole.area,
        with_whole.year,
        kinds.includes_major_event_days,
        with_whole.{{ column }},
        sum(with_whole.interruptions)::bigint as interruptions,
        sum(with_whole.customers)::bigint as customers_interrupted,
        sum(with_whole.customer_seconds) / 60 as customer_minutes
    from with_whole
    inner join (values (true), (false)) as kinds (includes_major_event_days)
        on kinds.includes_major_event_days or not with_whole.is_major_event_day
    group by all
)
{%- if column == 'circuit' %},

listed as (
    {{ circuit_customers() }}
),

-- A circuit that is listed in several areas has them all. Where the areas are the circuits, each area's figure serves.
own as (
    select area, circuit_key, year, customers from listed
    where area is not null
    union all
    select 'all' as area, circuit_key, year, sum(customers)::bigint as customers from listed
    group by all
    union all
    select 'all' as area, lower(area) as circuit_key, year, max(customers_served) as customers
    from {{ ref('int_gridres__customers_served') }}
    where
        not is_utility_wide and not exists (select 1 from listed)
        and not exists (select 1 from parts where parts.area != parts.circuit)
    group by all
)
{%- endif %}

select
    totals.area,
    totals.year,
    totals.includes_major_event_days,
    coalesce(totals.{{ column }}, '(not recorded)') as {{ column }},
    case
        when totals.{{ column }} is not null
            then rank() over (
                partition by totals.area, totals.year, totals.includes_major_event_days, totals.{{ column }} is null
                order by coalesce(totals.customer_minutes, totals.interruptions) desc
            )
    end as worst_rank,
    totals.customer_minutes / yearly.customers_served as saidi_minutes,
    totals.customers_interrupted / yearly.customers_served as saifi,
    {{ divide('totals.customer_minutes', 'totals.customers_interrupted') }} as caidi_minutes,
    100 * {{ divide('totals.customer_minutes', 'yearly.customer_minutes') }} as share_percent,
    totals.interruptions,
    totals.customers_interrupted,
    totals.customer_minutes,
    yearly.customers_served,
    yearly.is_part_year,
    yearly.note
    {%- if column == 'circuit' %},
        coalesce(in_area.customers, in_all.customers) as circuit_customers_served,
        {{ divide('totals.customer_minutes', 'circuit_customers_served') }} as own_saidi_minutes,
        {{ divide('totals.customers_interrupted', 'circuit_customers_served') }} as own_saifi,
        case
            when totals.circuit is null then 'These outages name no circuit.'
            when circuit_customers_served is null then 'Its own SAIDI and SAIFI need its row in customers_served.'
            when circuit_customers_served = 0 then 'It has no customers in customers_served.'
        end as circuit_note
    {%- endif %}
from totals
inner join {{ ref('gridres__reliability') }} as yearly
    on
        totals.area = yearly.area
        and totals.year = yearly.year
        and totals.includes_major_event_days = yearly.includes_major_event_days
{%- if column == 'circuit' %}
    left join own as in_area
        on totals.area = in_area.area and lower(totals.circuit) = in_area.circuit_key and totals.year = in_area.year
    left join own as in_all
        on in_all.area = 'all' and lower(totals.circuit) = in_all.circuit_key and totals.year = in_all.year
{%- endif %}
order by totals.area, totals.year, totals.includes_major_event_days desc, worst_rank, totals.{{ column }}
{%- endmacro %}

{% macro record_years() -%}
    select unnest(generate_series(year(first_date), year(last_date))) as year from {{ ref('int_gridres__period') }}
{%- endmacro %}

{# The customers of each circuit that customers_served lists, by area and year. A year that it lacks takes the nearest. #}
{% macro circuit_customers() -%}
select
    listed.area,
    lower(listed.circuit) as circuit_key,
    years.year,
    first(listed.customers order by abs(listed.year - years.year) asc nulls last, listed.year asc) as customers
from {{ ref('inp_gridres__customers_served') }} as listed
cross join ({{ record_years() }}) as years
where listed.circuit is not null
group by all
{%- endmacro %}

{# Whether the customer minutes of these rows of int_gridres__interruption_lengths show that many were back early. #}
{% macro hides_stages(lengths) -%}
    coalesce(sum({{ lengths }}.customer_seconds) < 0.98 * sum({{ lengths }}.customers * {{ lengths }}.seconds), false)
{%- endmacro %}

{% macro hidden_stages_note() -%}
    'the extract''s customer minutes show that some customers were back before the last, but not when. '
    || 'A row for each stage of restoration would tell.'
{%- endmacro %}

{# Why a row of `reliability` has no count of customers interrupted, or NULL. #}
{% macro why_no_interruptions(yearly) -%}
    case
        when {{ yearly }}.customers_interrupted is not null then null
        when settings.has_snapshots then 'This needs single outages, which counts of customers out do not give.'
        else {{ yearly }}.note
    end
{%- endmacro %}
