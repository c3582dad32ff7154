{# A record that stays open longer than this is more often a fire or a forgotten ticket than a repair. #}
{% macro lasts_over_a_week(outages) -%}
    ({{ seconds_between(outages ~ '.started_at', outages ~ '.restored_at') }} > 7 * 86400)
{%- endmacro %}

{# "outages.csv, line 12 (1,204 customers for 9.5 days)" #}
{% macro long_record() -%}
    {{ line_with(
        counted('customers', 'customer')
        ~ " || format(' for {:.1f} days', " ~ seconds_between('started_at', 'restored_at') ~ ' / 86400)'
    ) }}
{%- endmacro %}

{# Shares out each major event among the values of one column of the mart `outages`, worst first. #}
{% macro major_events_by(column) -%}
with members as (
    select
        major_event_id,
        coalesce({{ column }}, '(not recorded)') as part,
        started_at,
        restored_at,
        customers,
        customer_hours
    from {{ ref('gridres__outages') }}
    where major_event_id is not null
),

changes as (
    select major_event_id, part, started_at as changed_at, customers from members
    union all
    select major_event_id, part, restored_at as changed_at, -customers as customers from members
),

curves as (
    select
        major_event_id,
        part,
        changed_at,
        sum(sum(customers)) over (partition by major_event_id, part order by changed_at) as customers_out_now
    from changes
    group by major_event_id, part, changed_at
),

peaks as (
    select
        major_event_id,
        part,
        max(customers_out_now)::bigint as peak_customers_out,
        arg_max(changed_at, (customers_out_now, -epoch(changed_at))) filter (where customers_out_now > 0) as peak_at
    from curves
    group by major_event_id, part
),

-- Hours go back to whole seconds, whose sum does not depend on the order of the rows.
totals as (
    select
        major_event_id,
        part,
        count(*) as outages,
        sum(customers)::bigint as customers_interrupted,
        sum((customer_hours * 3600)::bigint) as customer_seconds,
        max(restored_at) as ended_at
    from members
    group by major_event_id, part
)

select
    totals.major_event_id,
    totals.part as {{ column }},
    totals.outages,
    totals.customers_interrupted,
    totals.customer_seconds / 3600 as customer_hours,
    100 * {{ divide('totals.customer_seconds', 'sum(totals.customer_seconds) over (partition by totals.major_event_id)') }}
        as share_percent,
    peaks.peak_customers_out,
    peaks.peak_at,
    totals.ended_at
from totals
inner join peaks on totals.major_event_id = peaks.major_event_id and totals.part = peaks.part
order by totals.major_event_id asc, totals.customer_seconds desc, totals.outages desc, totals.part asc
{%- endmacro %}
