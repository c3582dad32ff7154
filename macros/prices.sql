{# One row for each price of a customer hour that the user gave, in the setting customer_costs or in the seed. #}
{% macro given_customer_costs() -%}
    select
        given.key as customer_class,
        given.value::double as cost,
        true as is_setting
    from {{ ref('inp_gridres__settings') }} as settings, json_each(settings.customer_costs) as given
    union all
    select
        customer_class::varchar as customer_class,
        cost_per_customer_hour::double as cost,
        false as is_setting
    from {{ seed_rows('gridres_customer_costs') }}
    where cost_per_customer_hour is not null
{%- endmacro %}
