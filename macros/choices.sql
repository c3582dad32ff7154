{# The limit event_link_hours or event_link_km, given or chosen; NULL for none. The query must have `settings`. #}
{% macro link_limit(name) -%}
    coalesce(settings.{{ name }}, (
        select try_cast(choices.value as double) from {{ ref('int_gridres__choices') }} as choices
        where choices.setting = '{{ name }}'
    ))
{%- endmacro %}

{# The mart `choices` as the last build left it, if one did. A `ref` would make a cycle: that mart waits for the checks. #}
{% macro last_choices() -%}
    {%- set mart = graph.nodes.get('model.grid_resilience.gridres__choices') if execute else none -%}
    {%- set stored = adapter.get_relation(mart.database, mart.schema, mart.alias) if mart else none -%}
    {%- if stored -%}
        select setting, value, settings_line from {{ stored }}
    {%- else -%}
        select null::varchar as setting, null::varchar as value, null::varchar as settings_line where false
    {%- endif -%}
{%- endmacro %}
