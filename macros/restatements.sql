{# A part of a restated figure's change: 0 if it is within the column `noise`, and NULL where that is. #}
{% macro part_of_change(part) -%}
    case when abs({{ part }}) > noise then {{ part }} when noise is not null then 0 end
{%- endmacro %}
