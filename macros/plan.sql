{# The benefits of a project or of the plan, out of the rows `part` of int_gridres__planning. #}
{% macro plan_benefits(part) -%}
    {%- set ends = ['', '_low', '_high'] -%}
    {{ part }}.outages,
    {%- for measure in ['hours', 'cost'] %}
        {%- for basis in ['historic', 'expected'] %}
            {%- for end in ends %}
                {{ part }}.{{ basis }}_customer_{{ measure }}_avoided_per_year{{ end }},
            {%- endfor %}
        {%- endfor %}
    {%- endfor %}
    {{ part }}.restoration_cost_avoided_per_year,
    {%- for end in ends %}
        {{ part }}.present_value_of_benefits{{ end }},
    {%- endfor %}
    {{ part }}.present_value_of_restoration_savings,
    {{ part }}.present_value_of_costs,
    {%- set savings = 'coalesce(' ~ part ~ '.present_value_of_restoration_savings, 0)' %}
    {%- set costs = part ~ '.present_value_of_costs' %}
    {%- for end in ends %}
        {{ part }}.present_value_of_benefits{{ end }} + {{ savings }} - {{ costs }} as net_present_value{{ end }},
    {%- endfor %}
    {%- for end in ends %}
        {{ divide(part ~ '.present_value_of_benefits' ~ end ~ ' + ' ~ savings, costs) }} as benefit_cost_ratio{{ end }},
    {%- endfor %}
    {{ divide(part ~ '.historic_present_value_of_benefits + ' ~ savings, costs) }} as historic_benefit_cost_ratio,
    {{ part }}.beyond_table_share_percent,
    {{ part }}.worst_event_id,
    {{ part }}.worst_event_share_percent,
    {{ part }}.worst_major_event_id,
    {{ part }}.worst_major_event_share_percent,
    {{ part }}.note
{%- endmacro %}
