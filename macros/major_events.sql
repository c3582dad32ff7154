{# A record that stays open longer than this is more often a fire or a forgotten ticket than a repair. #}
{% macro lasts_over_a_week(outages) -%}
    ({{ seconds_between(outages ~ '.started_at', outages ~ '.restored_at') }} > 7 * 86400)
{%- endmacro %}

{# "outages.csv, line 12 (1,204 customers for 9.5 days)" #}
{% macro long_record() -%}
    {{ line_with(
        counted('customers', 'customer')
        ~ " || format(' for {:.1f} days', " ~ seconds_between('started_at', 'restored_at') ~ ' / 86400)'
    ) }}
{%- endmacro %}
