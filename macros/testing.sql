{#
    Wraps the query of a test that compares tables. `dbt build --select` picks a test for any one of its tables, when
    the others may be missing or older; such a test then has nothing to compare.
#}
{% macro once_all_are_built() -%}
    {%- set query = caller() -%}
    {%- set is_partial = execute is true and flags.WHICH == 'build'
        and model.depends_on.nodes | reject('in', selected_resources) | list -%}
    {{ 'select 1 as unbuilt where false' if is_partial else query }}
{%- endmacro %}
