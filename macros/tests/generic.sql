{# A key of several columns: no two rows share it, and unless it is `nullable`, no part of it is NULL. #}
{% test gridres_key(model, columns, nullable=false) %}
    {% set key = '"' ~ columns | join('", "') ~ '"' %}
    select {{ key }}, count(*) as copies
    from {{ model }}
    group by {{ key }}
    having copies > 1{% for column in columns if not nullable %} or "{{ column }}" is null{% endfor %}
{% endtest %}

{# dbt's `relationships`, but it knows that the area `all` has no row in `areas`, and it waits for both tables. #}
{% test gridres_relationships(model, column_name, to, field) %}
    {% call grid_resilience.once_all_are_built() %}
        select distinct "{{ column_name }}" from {{ model }}
        where "{{ column_name }}" is not null and "{{ column_name }}" not in (select "{{ field }}" from {{ to }})
        {% if field == 'area' %} and area != 'all' {% endif %}
    {% endcall %}
{% endtest %}
