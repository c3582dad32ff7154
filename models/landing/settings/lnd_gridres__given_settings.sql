-- One row: the var `gridres`, carried to Python models, which cannot read vars.
-- depends_on: {% for kind in ['outages', 'weather', 'stations', 'storms', 'customers_served'] %}
--     {{ source('gridres_files', kind) }}
-- {% endfor %}
select
    {{ given_settings() }} as settings_yaml,
    {{ is_own_project() }} as is_own_project
