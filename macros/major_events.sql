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

{# An aggregate over outages: the three largest, by their lines, and how many more there are. #}
{% macro largest_records() -%}
    (
        array_to_string(min_by({{ long_record() }}, (-customer_seconds, outage_id), 3), '; ')
        || if(count(*) > 3, format('; and {:,} more', count(*) - 3), '')
    )
{%- endmacro %}

{# An aggregate over outages: the line of settings that sets them aside. #}
{% macro exclude_line() -%}
    ('exclude: {outage_id: [' || string_agg(to_json(outage_id)::varchar, ', ' order by outage_id) || ']}')
{%- endmacro %}

{# Whether an outage's own customer minutes show that its customers were back, on average, over a minute before its end. #}
{% macro came_back_in_steps(customer_seconds='customer_seconds') -%}
    ({{ customer_seconds }} < customers * ({{ seconds_between('started_at', 'restored_at') }} - 60))
{%- endmacro %}

{#
    The list of an outage's restores, each with `restored_at` and `customers`. Most have one.

    Where customers came back in steps, with s their mean wait as a share of the duration, (1 - u)^(1/s - 1) of them are
    taken to be still out at the share u of it. They return in eight groups, each after its own mean wait, which keeps
    the customer minutes. analysis/rerun/major_events.py does the same for a scenario.
#}
{% macro restore_steps(customer_seconds='customer_seconds') -%}
    {%- set duration = seconds_between('started_at', 'restored_at') -%}
    {%- set power = '(1 / (1 - ' ~ customer_seconds ~ ' / customers / ' ~ duration ~ '))' -%}
    case
        when {{ came_back_in_steps(customer_seconds) }}
            then [
                {
                    'restored_at': started_at + to_seconds(round({{ duration }} * (
                        1 - (pow(edge[2] / customers, {{ power }}) - pow(edge[1] / customers, {{ power }}))
                        / ({{ power }} * (edge[2] - edge[1]) / customers)
                    ))),
                    'customers': edge[2] - edge[1]
                }
                for edge in [[customers * n // 8, customers * (n + 1) // 8] for n in range(8)]
                if edge[2] > edge[1]
            ]
        else [{'restored_at': restored_at, 'customers': customers}]
    end
{%- endmacro %}
