{#
    The rows of a seed, read from its file, since `dbt run` loads no seeds. The file is that of the node which `ref`
    resolves to, so a host project's seed of the same name replaces ours, and so does its model.
#}
{% macro seed_rows(name) -%}
    {%- set relation = ref(name) -%}
    {%- set parents = model.depends_on.nodes if execute is true else [] -%}
    {%- for id in parents if id.startswith('seed.') and id.endswith('.' ~ name) and id in graph.nodes -%}
        {%- set node = graph.nodes[id] -%}
        {%- set ours = graph.nodes.get('seed.grid_resilience.' ~ name, node) -%}
        {{ grid_resilience._read_seed(
            node.root_path ~ '/' ~ node.original_file_path, node.config.delimiter, ours.config.column_types
        ) }}
    {%- else -%}
        {{ relation }}
    {%- endfor -%}
{%- endmacro %}

{# Users edit these files, so the cells are read as text, and a fault is named with its line. #}
{% macro _read_seed(path, delimiter, types) -%}
    {#- DuckDB takes a path for a pattern. -#}
    {%- set pattern = path.replace('[', '[[]').replace('?', '[?]').replace('*', '[*]') -%}
    {%- set place = "'InputError: ' || " ~ quoted(path) ~ " || ', line ' || line || ': '" -%}
    {%- if not types -%}{{ return('read_csv(' ~ quoted(pattern) ~ ', header = true)') }}{%- endif -%}
    (
        with seed_lines as materialized (
            select row_number() over () as line, list_value(*columns(*)) as cells
            from read_csv(
                {{ quoted(pattern) }}, delim = {{ quoted(delimiter) }}, quote = '"', escape = '"', header = false,
                auto_detect = false, null_padding = true, parallel = false,
                columns = { {%- for index in range(20) %}'cell_{{ index }}': 'varchar', {% endfor -%} }
            )
        ),

        seed_header as (
            select list_transform(cells, lambda cell: lower(trim(cell))) as headers from seed_lines where line = 1
        )

        select
            {%- for column, type in types.items() %}
                {%- set cell = "nullif(trim(cells[list_position(headers, " ~ quoted(column) ~ ")]), '')" %}
                case
                    when list_position(headers, {{ quoted(column) }}) is null
                        then error(
                            'InputError: ' || {{ quoted(path) }} || ', line 1: there is no column {{ column }}. '
                            || 'Write the header {{ types | join(delimiter) }}, with that separator on every line.'
                        )
                    when list_count(cells[list_position(headers, null):]) > 0
                        then error(
                            {{ place }} || 'there are more cells than headers. Write numbers without commas, '
                            || 'and put quotes around a text that holds one.'
                        )
                    {%- if type != 'varchar' %}
                        when
                            {{ cell }} is not null
                            and (try_cast({{ cell }} as {{ type }})::double between 0 and 1e15) is not true
                            then error(
                                {{ place }} || '{{ column }} is "' || {{ cell }} || '". Write '
                                || '{{ "true or false" if type == "boolean" else "a plain number, with no sign or unit" }}.'
                            )
                    {%- endif %}
                    else try_cast({{ cell }} as {{ type }})
                end as {{ column }}{{ '' if loop.last else ',' }}
            {%- endfor %}
        from seed_lines, seed_header
        where line > 1
    )
{%- endmacro %}
