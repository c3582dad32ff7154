{# "1 outage", "1,204 outages" #}
{% macro counted(number, noun) -%}
    (format('{:,} {{ noun }}', ({{ number }})::bigint) || case when {{ number }} = 1 then '' else 's' end)
{%- endmacro %}

{# An aggregate: the first few texts in the given order, and how many more there are. #}
{% macro examples(text, order_by) -%}
    (
        array_to_string(min_by({{ text }}, row({{ order_by }}), 5), '; ')
        || case when count(*) > 5 then format('; and {:,} more', count(*) - 5) else '' end
    )
{%- endmacro %}

{# "outages.csv, line 12 (the remark)" #}
{% macro line_with(remark) -%}
    format('{}, line {} ({})', source_file, source_line, {{ remark }})
{%- endmacro %}

{# "2023-04-05 14:10" #}
{% macro to_the_minute(timestamp) -%}
    strftime({{ timestamp }}, '%Y-%m-%d %H:%M')
{%- endmacro %}

{# "3 rows, first on line 12" #}
{% macro rows_from(number, line) -%}
    format('{}, first on line {}', {{ counted(number, 'row') }}, {{ line }})
{%- endmacro %}

{# An aggregate: how to set these outages aside. #}
{% macro to_set_aside(outage_id) -%}
    if(
        count(*) <= 50,
        'set exclude: {outage_id: ' || to_json(min({{ outage_id }}, 50)) || '}',
        'correct those rows in the file, or delete them'
    )
{%- endmacro %}
