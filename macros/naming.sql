{# dbt applies a package's naming macros to that package's nodes only, so a host project keeps its own rules. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ grid_resilience.schema_prefix() }}{{ custom_schema_name or target.schema }}
{%- endmacro %}

{% macro schema_prefix() -%}
    {%- set given = var('gridres', {}) -%}
    {%- set prefix = var('gridres_schema_prefix', none) -%}
    {%- if prefix is none -%}
        {%- set prefix = render(((given.get('schema_prefix') if given is mapping else none) or '') | string) -%}
    {%- endif -%}
    {%- if not modules.re.fullmatch('[A-Za-z0-9_]*', prefix | string) -%}
        {%- do exceptions.raise_compiler_error(
            'schema_prefix may hold only letters, digits and underscores, such as dev_.'
        ) -%}
    {%- endif -%}
    {{- return(prefix | string) -}}
{%- endmacro %}

{# The mart gridres__events is the table resilience.events, and gridres_bi__calendar is resilience_bi.calendar. #}
{% macro generate_alias_name(custom_alias_name=none, node=none) -%}
    {%- if custom_alias_name -%}
        {{ custom_alias_name }}
    {%- elif node.name.startswith(('gridres__', 'gridres_bi__')) -%}
        {{ node.name.partition('__')[2] }}
    {%- else -%}
        {{ node.name }}
    {%- endif -%}
{%- endmacro %}
