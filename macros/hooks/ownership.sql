{# Users may keep tables of their own in our schemas. Ours are those that `built_with` lists. #}

{# Release 0.1.0 wrote extract_checks outside the graph, and so did not list it. #}
{% macro _refuse_to_replace_a_users_table(selected) %}
    {% set names = [] %}
    {% for node in selected if node.name.startswith(('gridres__', 'gridres_bi__')) and node.alias != 'extract_checks' %}
        {% do names.append([node.name, (node.schema ~ '.' ~ node.alias) | lower]) %}
    {% endfor %}
    {% set table = grid_resilience._built_with() %}
    {% for name, kind in run_query(
        "select mart[2], if(table_type = 'VIEW', 'view', 'table') from unnest(" ~ names ~ '::varchar[][]) as marts (mart) '
        ~ "inner join information_schema.tables on mart[2] = lower(table_schema || '.' || table_name) "
        ~ 'where table_catalog = ' ~ grid_resilience.quoted(table.database)
        ~ ' and mart[1] not in (select model from ' ~ table ~ ')'
    ).rows %}
        {% do exceptions.raise_compiler_error(
            'InputError: The warehouse has a ' ~ kind ~ ' of your own, ' ~ name ~ ', and this release writes one of '
            ~ 'that name. Nothing was changed. Rename yours: alter ' ~ kind ~ ' ' ~ name ~ ' rename to my_'
            ~ name.split('.')[1] ~ '.'
        ) %}
    {% endfor %}
{% endmacro %}

{# The working tables of models that an earlier release stored, and this one does not. #}
{% macro _drop_retired_tables() %}
    {% set table = grid_resilience._built_with() %}
    {% set stored = graph.nodes.values() | rejectattr('config.materialized', '==', 'ephemeral')
        | selectattr('resource_type', 'in', ['model', 'seed']) | map(attribute='name') | list %}
    {% for schema, name, kind in run_query(
        "select table_schema, table_name, if(table_type = 'VIEW', 'view', 'table') from information_schema.tables "
        ~ 'where table_catalog = ' ~ grid_resilience.quoted(table.database)
        ~ " and starts_with(table_schema, '" ~ grid_resilience.schema_prefix() ~ "gridres_')"
        ~ ' and table_name in (select model from ' ~ table ~ ') and table_name not in ' ~ stored
    ).rows %}
        drop {{ kind }} {{ api.Relation.create(table.database, schema, name) }};
    {% endfor %}
    delete from {{ table }} where model not in {{ stored }};
{% endmacro %}
