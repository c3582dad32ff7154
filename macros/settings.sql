{# The var `gridres` as a SQL string of YAML. Python validates it, so no setting is ever spliced into a query. #}
{% macro given_settings() -%}
    {{ quoted(toyaml(var('gridres', {}))) }}
{%- endmacro %}

{# One of the few settings that shape the graph, and so are needed before any model has run. Empty if it is unset. #}
{% macro gridres_var(name) -%}
    {%- set given = var('gridres', {}) -%}
    {{ (given.get(name) if given is mapping else none) or '' }}
{%- endmacro %}

{% macro is_own_project() -%}
    {{ 'true' if project_name is not defined or project_name == 'grid_resilience' else 'false' }}
{%- endmacro %}

{# A table of the user's: `schema.table`, the name of a model, or a `ref` or `source` call. #}
{% macro given_relation(name) -%}
    {#- dbt does not render a call that lies inside a map, so its arguments are picked from between the quotes. -#}
    {%- set call = name.strip('{} ').split('(')[0].strip() -%}
    {%- set arguments = name.replace('"', "'").split("'")[1::2] -%}
    {%- if call == 'ref' and arguments -%}
        {{ ref(*arguments) }}
    {%- elif call == 'source' and arguments -%}
        {{ source(*arguments) }}
    {%- elif '.' in name -%}
        {%- for part in name.split('.') -%}
            {{ quoted_name(part) }}{{ '' if loop.last else '.' }}
        {%- endfor -%}
    {%- else -%}
        {{ ref(name) }}
    {%- endif -%}
{%- endmacro %}

{% macro quoted_name(name) -%}
    "{{ name | replace('"', '""') }}"
{%- endmacro %}
