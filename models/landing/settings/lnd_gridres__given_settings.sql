-- One row: the var `gridres`, carried to Python, which validates it, so that no setting is spliced into a query.
-- depends_on: {% for kind in ['outages', 'weather', 'stations', 'storms', 'customers_served'] %}
--     {{ source('gridres_files', kind) }}
-- {% endfor %}
select
    {{ quoted(toyaml(settings_var())) }} as settings_yaml,
    {{ var('gridres_from_command', false) | lower }} as is_from_command
