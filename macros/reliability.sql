{# IEEE 1366 counts an interruption as sustained when it lasts longer than this. #}
{% macro momentary_minutes() -%}
    5
{%- endmacro %}

{# Whether the indices count a sustained interruption on a covered day. #}
{% macro is_of_counted_kind(records, settings) -%}
    ({{ settings }}.count_planned or not {{ records }}.is_planned)
{%- endmacro %}

{% macro record_years() -%}
    select unnest(generate_series(year(first_date), year(last_date))) as year from {{ ref('int_gridres__period') }}
{%- endmacro %}

{# The sum of an amount per customer, over rows that each have their own customers_served. #}
{% macro per_customer(amount, customers='customers_served') -%}
    sum({{ amount }} / {{ customers }} order by {{ customers }})
{%- endmacro %}

{# The customers of each circuit that customers_served lists, by area and year. A year that it lacks takes the nearest. #}
{% macro circuit_customers() -%}
select
    listed.area,
    lower(listed.circuit) as circuit_key,
    years.year,
    first(listed.customers order by abs(listed.year - years.year) asc nulls last, listed.year asc) as customers
from {{ ref('inp_gridres__customers_served') }} as listed
cross join ({{ record_years() }}) as years
where listed.circuit is not null
group by all
{%- endmacro %}

{# Whether the customer minutes of these rows of int_gridres__interruption_lengths show that many were back early. #}
{% macro hides_stages(lengths) -%}
    coalesce(sum({{ lengths }}.customer_seconds) < 0.98 * sum({{ lengths }}.customers * {{ lengths }}.seconds), false)
{%- endmacro %}

{% macro hidden_stages_note() -%}
    'the extract''s customer minutes show that some customers were back before the last, but not when. '
    || 'A row for each stage of restoration would tell.'
{%- endmacro %}

{# Why a row of `reliability` has no count of customers interrupted, or NULL. #}
{% macro why_no_interruptions(yearly) -%}
    case
        when {{ yearly }}.customers_interrupted is not null then null
        when settings.has_snapshots then 'This needs single outages, which counts of customers out do not give.'
        else {{ yearly }}.note
    end
{%- endmacro %}
