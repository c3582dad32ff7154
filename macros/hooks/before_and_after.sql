{#
    The hooks before and after a run. They keep the table `built_with`, which has a row for each of our stored models:
    a digest of each setting under which it was built, and `unfinished` from the start of a run until it is built.
#}

{% macro before_run() %}
    {% set selected = grid_resilience._selected_models() %}
    {% set given = grid_resilience.settings_var() %}
    {% if not selected %}{{ return('') }}{% endif %}
    {% if not given and project_name == 'grid_resilience' %}
        {% do exceptions.raise_compiler_error(
            'There are no settings, so nothing was built. Give them all inside the var gridres, as in '
            ~ "--vars '{gridres: {outages: outages.csv}}'. For a synthetic utility, give --vars '{gridres: demo}'."
        ) %}
    {% endif %}
    {% set table, digests = grid_resilience._built_with(), grid_resilience._setting_digests(given) %}
    {% set ours = selected | selectattr('package_name', '==', 'grid_resilience') | list %}
    {% set has_record = grid_resilience._has_table(table) %}
    {% if has_record and not flags.EMPTY %}
        {% do grid_resilience._refuse_mixed_settings(selected, digests) %}
    {% endif %}
    {% if not (ours and given) %}{{ return('') }}{% endif %}
    {% set names = ours | map(attribute='name') | list %}
    {% if has_record %}
        {% do grid_resilience._refuse_to_replace_a_users_table(ours) %}
        {{ grid_resilience._drop_retired_tables() }}
    {% endif %}
    {{ grid_resilience._set_resources(given) }}
    create schema if not exists {{ table.without_identifier() }};
    create table if not exists {{ table }} (model varchar, settings varchar, invocation varchar);
    delete from {{ table }} where model in {{ names }};
    insert into {{ table }} select unnest({{ names }}), {{ grid_resilience.quoted(tojson(digests)) }}, 'unfinished';
    {# Where the gate is built, its own hook does this, so that a failed gate leaves every mart as it was. #}
    {{ grid_resilience.mark_unfinished() if 'int_gridres__gate' not in names }}
{% endmacro %}

{% macro after_run(results) %}
    {% set ours = grid_resilience._selected_models() | selectattr('package_name', '==', 'grid_resilience') | list %}
    {% set table, runs = grid_resilience._built_with(), grid_resilience._relation_of('gridres__runs') %}
    {% set built = results | selectattr('status', '==', 'success') | map(attribute='node.name') | list %}
    {# The tables of a dry run hold no results. #}
    {% if not ours or flags.EMPTY or not grid_resilience._has_table(table) %}{{ return('') }}{% endif %}
    {% do grid_resilience._print_findings(built) %}
    update {{ table }} set invocation = '{{ invocation_id }}' where list_contains({{ built }}::varchar[], model);
    {% if grid_resilience._has_table(runs, 'is_finished') %}
        update {{ runs }} set is_finished = true where not exists (from {{ table }} where invocation = 'unfinished');
    {% endif %}
{% endmacro %}

{# Tells a BI tool's user that the marts may be of two builds. #}
{% macro mark_unfinished() %}
    {% set runs = grid_resilience._relation_of('gridres__runs') %}
    {% if execute and grid_resilience._has_table(runs) %}
        {% if not grid_resilience._has_table(runs, 'is_finished') %}
            alter table {{ runs }} add column is_finished boolean default false;
        {% else %}
            update {{ runs }} set is_finished = false;
        {% endif %}
    {% endif %}
{% endmacro %}

{# dbt's last line counts only tests, and a model's own warning scrolls by. #}
{% macro _print_findings(built) %}
    {% if 'gridres__choices' in built %}
        {% set lines = run_query('select settings_line from ' ~ grid_resilience._relation_of('gridres__choices')) %}
        {% if lines.rows %}
            {% do log(
                'Chosen from the record (see the table choices). To keep them for the next extract, add to the var '
                ~ 'gridres:\n  ' ~ lines.columns[0].values() | join('\n  '), info=true
            ) %}
        {% endif %}
    {% endif %}
    {% if 'int_gridres__checks' in built %}
        {% for finding in run_query(
            "select upper(status) || ' ' || check_name || ': ' || message from "
            ~ grid_resilience._relation_of('int_gridres__checks') ~ " where status != 'pass' order by all"
        ).columns[0].values() %}
            {% do exceptions.warn(finding) %}
        {% endfor %}
    {% endif %}
{% endmacro %}

{# These hold for the whole database, so the profile's own stand unless the settings give them. #}
{% macro _set_resources(given) %}
    {% set memory, threads = (given.get('memory_limit') or '') | string, (given.get('threads') or '') | string %}
    {% if modules.re.fullmatch('(?i)[0-9.]+ ?([KMGT]i?B|[KMGT])?', memory) %}
        set memory_limit = '{{ memory }}{{ 'GB' if memory[-1].isdigit() }}';
    {% endif %}
    {% if threads.isdecimal() and threads | int > 0 %}set threads = {{ threads }};{% endif %}
{% endmacro %}

{% macro _selected_models() %}
    {% set found = [] %}
    {% if execute and flags.WHICH in ('run', 'build', 'retry') %}
        {% for id in selected_resources if id.startswith('model.') and graph.nodes[id].config.materialized != 'ephemeral' %}
            {% do found.append(graph.nodes[id]) %}
        {% endfor %}
    {% endif %}
    {{ return(found) }}
{% endmacro %}

{% macro _relation_of(name) %}
    {% set node = graph.nodes['model.grid_resilience.' ~ name] if execute else none %}
    {{ return(node and api.Relation.create(node.database, node.schema, node.alias)) }}
{% endmacro %}

{# It lies beside the landed settings, wherever the project has put those. #}
{% macro _built_with() %}
    {% set beside = grid_resilience._relation_of('lnd_gridres__given_settings') %}
    {{ return(beside and beside.replace_path(identifier='built_with')) }}
{% endmacro %}

{# dbt's own cache covers only the schemas of the selected models. #}
{% macro _has_table(table, column=none) %}
    {% set names = [table.database, table.schema, table.identifier] | map('replace', "'", "''") | join("', '") %}
    {{ return(run_query(
        "select 1 from duckdb_tables() where [database_name, schema_name, table_name] = ['" ~ names ~ "']"
        ~ (" and contains(sql, '" ~ column ~ "')" if column else '')
    ).rows | length > 0) }}
{% endmacro %}
