{#
    Keeps a partial build from mixing new settings with old tables. A setting affects the models that declare it, under
    `meta: {settings: [...]}`, and all that descend from those.
#}
{% macro _refuse_mixed_settings(selected, digests) %}
    {% set ids = selected | map(attribute='unique_id') | list %}
    {% set records = run_query(
        "select to_json(list(model))::varchar, settings, invocation = 'unfinished' from " ~ grid_resilience._built_with()
        ~ ' where model not in ' ~ selected | map(attribute='name') | list ~ ' group by all'
    ) %}
    {% for models, then, is_unfinished in records.rows %}
        {% set models, then, changed, known = fromjson(models), fromjson(then), [], {} %}
        {% for name in (digests.keys() | list + then.keys() | list) | unique if digests.get(name) != then.get(name) %}
            {% do changed.append(name) %}
        {% endfor %}
        {% for node in (selected if changed or is_unfinished else []) %}
            {% for parent in grid_resilience._stored_parents(node) if parent.name in models %}
                {# The settings' own table holds every setting, so there it matters which ones the reader uses. #}
                {% set affected = node if parent.name.endswith('settings') else parent %}
                {% set names = changed if affected.name.endswith('settings') else grid_resilience._affecting(affected, changed, known) %}
                {% if names or is_unfinished %}
                    {% do exceptions.raise_compiler_error(
                        node.name ~ ' reads ' ~ parent.name ~ ', which '
                        ~ ('the last run did not finish' if is_unfinished else 'was built under other settings: ' ~ names | join(', '))
                        ~ '. Nothing was built. Select its parents too (--select +' ~ node.name ~ ')'
                        ~ ('.' if is_unfinished else ', or give the var gridres as it was.')
                    ) %}
                {% endif %}
            {% endfor %}
        {% endfor %}
    {% endfor %}
{% endmacro %}

{# Those of the `changed` settings that affect a model. The gate passes no values on, so none act through it. #}
{% macro _affecting(node, changed, known) %}
    {% if node.unique_id not in known %}
        {% set declared = node.config.meta.get('settings', []) %}
        {% set names = changed | list if 'all' in declared or 'method' in changed else changed | select('in', declared) | list %}
        {% for parent in grid_resilience._our_parents(node) if parent.name != 'int_gridres__gate' %}
            {% do names.extend(grid_resilience._affecting(parent, changed, known)) %}
        {% endfor %}
        {% do known.update({node.unique_id: names | unique | sort}) %}
    {% endif %}
    {{ return(known[node.unique_id]) }}
{% endmacro %}

{# What a model reads, also by way of views and ephemeral models. #}
{% macro _stored_parents(node) %}
    {% set found = [] %}
    {% for parent in grid_resilience._our_parents(node) %}
        {% set is_stored = parent.config.materialized not in ('gridres_view', 'view', 'ephemeral') %}
        {% do found.extend([parent] if is_stored else grid_resilience._stored_parents(parent)) %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{% macro _our_parents(node) %}
    {% set found = [] %}
    {% for id in node.depends_on.nodes if id.startswith('model.grid_resilience.') %}
        {% do found.append(graph.nodes[id]) %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{# Settings that change no table are left out. #}
{% macro _setting_digests(given) %}
    {% set digests = {} %}
    {% for name, value in given.items() if name not in ('threads', 'memory_limit', 'schema_prefix', 'metrics', 'time_spine') %}
        {% do digests.update({name: local_md5(toyaml([value], sort_keys=true))[:12]}) %}
    {% endfor %}
    {{ return(digests) }}
{% endmacro %}
