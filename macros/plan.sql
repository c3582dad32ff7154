{# The benefits of a project or of the plan, from its row `part` of int_gridres__project_appraisals. #}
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
    {%- for end in ends %}
        {{ part }}.present_value_of_benefits{{ end }},
    {%- endfor %}
    {{ part }}.present_value_of_costs,
    {%- set benefits, costs = part ~ '.present_value_of_benefits', part ~ '.present_value_of_costs' %}
    {%- for end in ends %}
        {{ benefits }}{{ end }} - {{ costs }} as net_present_value{{ end }},
    {%- endfor %}
    {%- for end in ends %}
        {{ divide(benefits ~ end, costs) }} as benefit_cost_ratio{{ end }},
    {%- endfor %}
    {{ divide(part ~ '.historic_present_value_of_benefits', costs) }} as historic_benefit_cost_ratio,
    {%- set savings = part ~ '.present_value_of_restoration_cost_avoided' %}
    {{ part }}.restoration_cost_avoided_per_year,
    {{ savings }},
    {{ benefits }} + {{ savings }} - {{ costs }} as net_present_value_with_restoration_cost,
    {{ divide(benefits ~ ' + ' ~ savings, costs) }} as benefit_cost_ratio_with_restoration_cost,
    {{ part }}.beyond_table_share_percent,
    {{ part }}.worst_event_id,
    {{ part }}.worst_event_share_percent,
    {{ part }}.worst_major_event_id,
    {{ part }}.worst_major_event_share_percent,
    {{ part }}.note
{%- endmacro %}
