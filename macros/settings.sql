{#
    The map in the var `gridres`. Its paths and relations may hold Jinja, and a top-level var such as `gridres_outages`
    beats each. Nothing else is rendered, since it may be a user's text; nor is anything that a command passes on.
#}
{% macro settings_var() -%}
    {%- set given = var('gridres', {}) -%}
    {%- if given is not mapping -%}{{ return({'demo': true} if given == 'demo' else {}) }}{%- endif -%}
    {%- if var('gridres_from_command', false) -%}{{ return(given) }}{%- endif -%}
    {%- set settings = given.copy() -%}
    {%- for files in [
        'outages', 'weather', 'stations', 'storms', 'snapshots', 'snapshot_coordinates', 'customers_served',
        'interruption_costs', 'projects', 'inventory', 'completed_projects', 'filings',
    ] -%}
        {%- for name, twin in [(files, files ~ '_relation'), (files ~ '_relation', files)] -%}
            {%- if var('gridres_' ~ name, none) is not none -%}
                {%- do settings.pop(twin, none) -%}
                {%- do settings.update({name: var('gridres_' ~ name)}) -%}
            {%- elif settings.get(name) is string -%}
                {%- do settings.update({name: grid_resilience.rendered(settings[name])}) -%}
            {%- elif name in settings and settings[name] is sequence and settings[name] is not mapping -%}
                {%- set paths = [] -%}
                {%- for path in settings[name] %}{% do paths.append(grid_resilience.rendered(path)) %}{% endfor -%}
                {%- do settings.update({name: paths}) -%}
            {%- endif -%}
        {%- endfor -%}
    {%- endfor -%}
    {%- if settings -%}{%- do settings.update({'schema_prefix': grid_resilience.schema_prefix() or none}) -%}{%- endif -%}
    {{- return(settings) -}}
{%- endmacro %}

{# A `ref` or `source` call is left to `given_relation`, so that only the model which reads it depends on it. #}
{% macro rendered(text) -%}
    {{ return(text if text is not string or modules.re.search('\\b(ref|source) *\\(', text) else render(text)) }}
{%- endmacro %}

{# A table of the user's: `schema.table`, the name of a model, or a `ref` or `source` call. #}
{% macro given_relation(name) -%}
    {#- A call's arguments are picked from between its quotes. -#}
    {%- set call = name.strip('{} ').split('(')[0].strip() -%}
    {%- set arguments = name.replace('"', "'").split("'")[1::2] -%}
    {%- if var('gridres_from_command', false) and '.' not in name -%}
        {#- A command has no project at hand, so a model's name stands for its table. -#}
        {{ quoted_name(arguments[-1] if arguments else name) }}
    {%- elif call == 'ref' and arguments -%}
        {{ ref(*arguments) }}
    {%- elif call == 'source' and arguments -%}
        {{ source(*arguments) }}
    {%- elif '.' in name -%}
        {%- for part in name.split('.') -%}
            {{ quoted_name(part.strip('"')) }}{{ '' if loop.last else '.' }}
        {%- endfor -%}
    {%- else -%}
        {{ ref(name) }}
    {%- endif -%}
{%- endmacro %}

{% macro quoted_name(name) -%}
    "{{ name | replace('"', '""') }}"
{%- endmacro %}
