{#
    A table or a view, in a third of the time of dbt's own: DuckDB replaces one in a transaction, so no backup is renamed.
    They enforce the contract, store the descriptions, and run the hooks, indexes and grants that a project configures.
#}
{% materialization gridres_table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {%- set table = this.incorporate(type='table') -%}
    {% do grid_resilience._make_way(table) %}
    {% if model.language == 'python' %}
        {% call statement('main', language='python') -%}
{{ compiled_code }}

def materialize(rows, connection):
    connection.register("model_rows", rows)
    connection.execute({{ tojson('create or replace table ' ~ table ~ ' as from model_rows') }})
    connection.unregister("model_rows")
        {%- endcall %}
        {% call statement() %}select 1; {{ grid_resilience._descriptions(table) }}{% endcall %}
    {% else %}
        {% do grid_resilience._create(table) %}
    {% endif %}
    {% if config.get('indexes') %}{% do create_indexes(table) %}{% endif %}
    {{ return(grid_resilience._finish(table)) }}
{% endmaterialization %}

{% materialization gridres_view, adapter='duckdb' %}
    {%- set view = this.incorporate(type='view') -%}
    {% do grid_resilience._make_way(view) %}
    {% do grid_resilience._create(view) %}
    {{ return(grid_resilience._finish(view)) }}
{% endmaterialization %}

{% macro _make_way(table) %}
    {%- set existing = load_cached_relation(table) -%}
    {%- set changes_type = existing and existing.type != table.type -%}
    {% if pre_hooks %}
        {{ run_hooks(pre_hooks, inside_transaction=false) }}
        {{ run_hooks(pre_hooks, inside_transaction=true) }}
    {% endif %}
    {% if changes_type %}{% do adapter.drop_relation(existing) %}{% endif %}
    {#- Python writes on a connection of its own, which sees only what is committed. -#}
    {% if model.language == 'python' and (pre_hooks or changes_type) %}
        {% call statement() %}select 1{% endcall %}
        {% do adapter.commit() %}
    {% endif %}
{% endmacro %}

{% macro _create(table) %}
    {% call statement('main') %}
        create or replace {{ table.type }} {{ table }} as (
            {{ compiled_code }}
        );
        {{ grid_resilience._contract_check(table) if config.get('contract').enforced }}
        {{ grid_resilience._descriptions(table) }}
    {% endcall %}
{% endmacro %}

{% macro _finish(table) %}
    {% if post_hooks %}{{ run_hooks(post_hooks, inside_transaction=true) }}{% endif %}
    {% if config.get('grants') %}{% do apply_grants(table, config.get('grants')) %}{% endif %}
    {% do adapter.commit() %}
    {% if post_hooks %}{{ run_hooks(post_hooks, inside_transaction=false) }}{% endif %}
    {{ return({'relations': [table]}) }}
{% endmacro %}

{# Fails, and so undoes the replacement, unless the table has just the columns and types of its YAML. #}
{% macro _contract_check(table) %}
    with promised as (
        select column_name, column_type from (describe select
            {%- for column in model.columns.values() %} null::{{ column.data_type }} as "{{ column.name }}",{% endfor %}
        )
    ),
    built as (select column_name, column_type from (describe {{ table }}))
    select error('The contract is broken: ' || string_agg(fault, '; '))
    from (
        select format('{} {} is not built', column_name, column_type) as fault from (from promised except from built)
        union all
        select format('{} {} is not promised', column_name, column_type) from (from built except from promised)
    )
    having count(*) > 0;
{% endmacro %}

{% macro _descriptions(table) %}
    {%- if config.persist_relation_docs() and model.description %}
        comment on {{ table.type }} {{ table }} is '{{ model.description.replace("'", "''") }}';
    {%- endif %}
    {%- for column in (model.columns.values() if config.persist_column_docs() else []) if column.description %}
        comment on column {{ table }}."{{ column.name }}" is '{{ column.description.replace("'", "''") }}';
    {%- endfor %}
{% endmacro %}
