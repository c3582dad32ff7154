-- One row for each filing and record that was added or removed since, and for each field of one that changed.
-- depends_on: {{ ref('int_gridres__gate') }}
{% set fields = [
    'incident_id', 'started_at', 'restored_at', 'customers', 'customer_minutes', 'area', 'cause', 'circuit',
    'customer_class', 'is_planned', 'is_covered',
] %}
{% set derived = [
    'local_date', 'is_in_events', 'sustained_interruptions', 'sustained_customers', 'sustained_minutes',
] %}

with sides as (
    select
        *,
        round(customer_seconds / 60, 2) as customer_minutes,
        round(sustained_seconds / 60, 2) as sustained_minutes
    from {{ ref('int_gridres__record_changes') }}
),

pairs as (
    select
        filing,
        change,
        reason,
        {%- for name in ['outage_id', 'local_date', 'source_file', 'source_line'] %}
            arg_max({{ name }}, is_today) as {{ name }},
        {%- endfor %}
        {%- for name, columns in [('fields', fields), ('derived', derived)] %}
            list_filter([
                {%- for column in columns %}
                    {
                        'field': '{{ column }}',
                        'filed': max({{ column }}::varchar) filter (where not is_today),
                        'today': max({{ column }}::varchar) filter (where is_today)
                    },
                {%- endfor %}
            ], lambda cell: cell['filed'] is distinct from cell['today']) as {{ name }},
        {%- endfor %}
        sum(if(is_today, 1, -1) * customer_seconds) / 60 as customer_minutes_moved
    from sides
    group by filing, pair, change, reason
),

-- What follows from the other fields is named only where none of those differs.
cells as (
    select
        *,
        unnest(case when change != 'changed' then [null] when len(fields) > 0 then fields else derived end) as cell
    from pairs
)

select
    filing,
    outage_id,
    change,
    cell['field'] as field,
    cell['filed'] as filed_value,
    cell['today'] as value,  -- noqa: RF04
    reason,
    local_date,
    customer_minutes_moved,
    source_file,
    source_line
from cells
order by filing asc, abs(customer_minutes_moved) desc, outage_id asc, change asc, field asc
