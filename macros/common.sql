{# Great-circle distance on a sphere of the Earth's mean radius; NULL without a location. The factor keeps asin in range. #}
{% macro distance_km(latitude_1, longitude_1, latitude_2, longitude_2) -%}
    (2 * 6371.0088 * asin((1 - 1e-15) * sqrt(
        pow(sin(radians({{ latitude_2 }} - {{ latitude_1 }}) / 2), 2)
        + cos(radians({{ latitude_1 }})) * cos(radians({{ latitude_2 }}))
        * pow(sin(radians({{ longitude_2 }} - {{ longitude_1 }}) / 2), 2)
    )))
{%- endmacro %}

{# NULL where the denominator is 0; DuckDB would give infinity or NaN. #}
{% macro divide(numerator, denominator) -%}
    (({{ numerator }}) / nullif({{ denominator }}, 0))
{%- endmacro %}

{% macro seconds_between(earlier, later) -%}
    date_diff('second', {{ earlier }}, {{ later }})
{%- endmacro %}

{% macro to_local(utc_timestamp, zone) -%}
    timezone({{ zone }}, timezone('UTC', {{ utc_timestamp }}))
{%- endmacro %}

{# A clock time that occurs twice in autumn becomes the later instant. #}
{% macro to_utc(local_timestamp, zone) -%}
    timezone('UTC', timezone({{ zone }}, {{ local_timestamp }}))
{%- endmacro %}

{# Stops the build with a message for the user. `gridres` finds it by the name of the error, and exits with 1. #}
{% macro input_error(message) -%}
    error('InputError: ' || {{ message }})
{%- endmacro %}

{# Likewise for a wrong setting; `gridres` exits with 2. #}
{% macro settings_error(message) -%}
    error('SettingsError: ' || {{ message }})
{%- endmacro %}

{% macro hours_per_year() -%}
    (365.25 * 24)
{%- endmacro %}

{% macro ms_per_mph() -%}
    0.44704::double
{%- endmacro %}

{% macro knots_per_mph() -%}
    (1609.344::double / 1852)
{%- endmacro %}

{% macro quoted(text) -%}
    '{{ text | replace("'", "''") }}'
{%- endmacro %}

{#
    For a view: one that names its database breaks when the file is renamed. Where the file has the name of the schema,
    DuckDB takes neither, and looks in the view's own schema.
#}
{% macro without_database(relation) -%}
    {{ relation.include(database=false, schema=relation.database | lower != relation.schema | lower) if relation.include is defined else relation }}
{%- endmacro %}
