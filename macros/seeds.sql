{#
    The rows of a seed, read from its file, since `dbt run` loads no seeds. The file is that of the node which `ref`
    resolves to, so a host project's seed of the same name replaces ours, and so does its model.
#}
{% macro seed_rows(name) -%}
    {%- set relation = ref(name) -%}
    {%- set parents = model.depends_on.nodes if execute is true else [] -%}
    {%- for id in parents if id.startswith('seed.') and id.endswith('.' ~ name) and id in graph.nodes -%}
        {%- set node = graph.nodes[id] -%}
        {#- DuckDB takes a path for a pattern. -#}
        {%- set path = (node.root_path ~ '/' ~ node.original_file_path).replace('[', '[[]').replace('?', '[?]') -%}
        read_csv({{ quoted(path.replace('*', '[*]')) }}, header = true, delim = {{ quoted(node.config.delimiter) }}
        {%- if node.config.column_types %}, types = {
            {%- for column, type in node.config.column_types.items() %}{{ quoted(column) }}: {{ quoted(type) }},
            {%- endfor -%}
        }{% endif %})
    {%- else -%}
        {{ relation }}
    {%- endfor -%}
{%- endmacro %}
