{# The columns `name`_fit_low and `name`_fit_high: a result by the two fits. NULL unless both give one. #}
{% macro fit_range(name, by_chosen_fit, by_other_fit) -%}
    {%- for end, extreme in [('low', 'least'), ('high', 'greatest')] %}
        case
            when ({{ by_chosen_fit }}) + ({{ by_other_fit }}) is not null
                then {{ extreme }}({{ by_chosen_fit }}, {{ by_other_fit }})
        end as {{ name }}_fit_{{ end }}{{ '' if loop.last else ',' }}
    {%- endfor -%}
{%- endmacro %}
