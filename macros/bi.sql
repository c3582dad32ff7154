{# The key of an area or a circuit in one year, as one column, since many BI tools join on no more. #}
{% macro yearly_key(name, year) -%}
    ({{ name }} || '/' || {{ year }})
{%- endmacro %}
