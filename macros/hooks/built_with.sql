{#
    Keeps a partial build from mixing new settings with old tables.

    The table `built_with` holds a digest of each setting under which each of our models was built. A setting affects
    the models that name it, in their code or in `meta: {settings: [...]}`, and all that descend from those.
    A test holds these names to what each model really reads.
#}

{# The hook before a build. It also notes the new settings, so that a build which is killed leaves both in doubt. #}
{% macro refuse_mixed_settings() %}
    {% set selected = grid_resilience._selected_models() %}
    {% if not selected %}{{ return('') }}{% endif %}
    {% set table = grid_resilience._built_with() %}
    {% set now = grid_resilience._setting_digests() %}
    {% set records = [] %}
    {% if grid_resilience._has_table(table) %}
        {% set records = run_query('select list(model)::varchar, settings from ' ~ table ~ ' group by settings').rows %}
    {% endif %}
    {% for models, digests in records %}
        {% set then = fromjson(digests) %}
        {% set changed = [] %}
        {% for name in (now.keys() | list + then.keys() | list) | unique if now.get(name) != then.get(name) %}
            {% do changed.append(name) %}
        {% endfor %}
        {% if changed %}{% do grid_resilience._refuse_stale_parents(selected, models.strip('[]').split(', '), changed) %}{% endif %}
    {% endfor %}
    {% set ours = selected | selectattr('package_name', '==', 'grid_resilience') | map(attribute='name') | list %}
    {% if ours %}
        create schema if not exists {{ table.without_identifier() }};
        create table if not exists {{ table }} (model varchar, settings varchar, invocation varchar);
        insert into {{ table }} select unnest({{ ours }}), {{ grid_resilience.quoted(tojson(now)) }}, '{{ invocation_id }}'
    {% endif %}
{% endmacro %}

{# The hook after a build. A model that was built keeps only its new record, and any other only its old one. #}
{% macro record_settings(results) %}
    {% if grid_resilience._selected_models() | selectattr('package_name', '==', 'grid_resilience') | list %}
        {% set built = results | selectattr('status', '==', 'success') | map(attribute='node.name') | list %}
        delete from {{ grid_resilience._built_with() }}
        where list_contains({{ built }}::varchar[], model) != (invocation = '{{ invocation_id }}')
    {% endif %}
{% endmacro %}

{% macro _refuse_stale_parents(selected, recorded, changed) %}
    {% set ids, known = selected | map(attribute='unique_id') | list, {} %}
    {% for node in selected %}
        {% for parent in grid_resilience._stored_parents(node) if parent.name in recorded and parent.unique_id not in ids %}
            {# The settings' own tables hold every setting, so there it matters which ones the reader uses. #}
            {% set affected = node if parent.name.endswith('settings') else parent %}
            {% set names = changed if affected.name.endswith('settings') else grid_resilience._affecting(affected, changed, known) %}
            {% if names and parent.package_name == 'grid_resilience' %}
                {% do exceptions.raise_compiler_error(
                    node.name ~ ' reads ' ~ parent.name ~ ', which was built under other settings: ' ~ names | join(', ')
                    ~ '. Nothing was built. Select its parents too (--select +' ~ node.name ~ '), or give the var '
                    ~ 'gridres as it was.'
                ) %}
            {% endif %}
        {% endfor %}
    {% endfor %}
{% endmacro %}

{# Those of the `changed` settings that affect a model. The gate passes no values on, so none act through it. #}
{% macro _affecting(node, changed, known) %}
    {% if node.unique_id not in known %}
        {% set declared = node.config.meta.get('settings', []) %}
        {% set words = modules.re.findall('\\w+', modules.re.sub("(--|# ).*|'.*?'", '', node.raw_code)) + declared %}
        {% set names = changed | list if 'all' in declared else changed | select('in', words) | list %}
        {% for parent in grid_resilience._parents(node) if parent.package_name == 'grid_resilience' %}
            {% if parent.name != 'int_gridres__gate' and not parent.name.endswith('settings') %}
                {% do names.extend(grid_resilience._affecting(parent, changed, known)) %}
            {% endif %}
        {% endfor %}
        {% do known.update({node.unique_id: names | unique | sort}) %}
    {% endif %}
    {{ return(known[node.unique_id]) }}
{% endmacro %}

{# What a model reads, also by way of views and ephemeral models. #}
{% macro _stored_parents(node) %}
    {% set found = [] %}
    {% for parent in grid_resilience._parents(node) %}
        {% set is_stored = parent.config.materialized not in ('view', 'ephemeral') %}
        {% do found.extend([parent] if is_stored else grid_resilience._stored_parents(parent)) %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{% macro _parents(node) %}
    {% set found = [] %}
    {% for id in node.depends_on.nodes if id.startswith('model.') %}{% do found.append(graph.nodes[id]) %}{% endfor %}
    {{ return(found) }}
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

{# Settings that change no table are left out. #}
{% macro _setting_digests() %}
    {% set given, digests = var('gridres', {}), {} %}
    {% for name, value in (given if given is mapping else {}).items() %}
        {% if value is not none and name not in ('threads', 'memory_limit', 'stop_on_failed_checks', 'schema_prefix') %}
            {% do digests.update({name: local_md5(toyaml(value, sort_keys=true))[:12]}) %}
        {% endif %}
    {% endfor %}
    {{ return(digests) }}
{% endmacro %}

{# It lies beside the landed settings, wherever the project has put those. #}
{% macro _built_with() %}
    {% set node = graph.nodes['model.grid_resilience.lnd_gridres__settings'] %}
    {{ return(api.Relation.create(node.database, node.schema, 'built_with')) }}
{% endmacro %}

{# dbt's own cache covers only the schemas of the selected models. #}
{% macro _has_table(table) %}
    {{ return(run_query(
        'select 1 from duckdb_tables() where [database_name, schema_name, table_name] = ['
        ~ grid_resilience.quoted(table.database) ~ ', ' ~ grid_resilience.quoted(table.schema) ~ ", 'built_with']"
    ).rows | length > 0) }}
{% endmacro %}
