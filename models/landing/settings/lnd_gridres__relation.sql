-- One row for each row of each relation that a setting ending in _relation names, as a struct under that setting.
{% set given = settings_var() %}
select
    cast(null as varchar) as setting,
    cast(null as bigint) as row_index
where false
{% for setting in given if (setting | string).endswith('_relation') and given[setting] %}
    union all by name
    select
        {{ quoted(setting) }} as setting,
        row_number() over () - 1 as row_index,
        struct_pack(*columns(*)) as {{ quoted_name(setting) }}
    from {{ given_relation(given[setting] | string) }}
{% endfor %}
