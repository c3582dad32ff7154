{# A year's SAIDI is a fact and has no interval, so a variation matters when it moves that by over a tenth. #}
{% macro moves_saidi(value, base_value) -%}
    (abs({{ value }} - {{ base_value }}) > 0.1 * {{ base_value }})
{%- endmacro %}
