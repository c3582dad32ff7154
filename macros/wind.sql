{# The straight line between the two readings of a row of int_gridres__wind_segments. #}
{% macro wind_at(segment, instant) -%}
    ({{ segment }}.from_mph + ({{ segment }}.to_mph - {{ segment }}.from_mph)
        * (epoch({{ instant }}) - epoch({{ segment }}.from_at))
        / greatest({{ seconds_between(segment ~ '.from_at', segment ~ '.to_at') }}, 1))
{%- endmacro %}

{# Halves go to the even speed. The inner rounding keeps a half from being lost to floating point. #}
{% macro whole_mph(mph) -%}
    round_even(round({{ mph }}, 9), 0)::integer
{%- endmacro %}

{# The weather readings, with no wind in the `stretches`. These have a station, from_at and to_at, and never overlap. #}
{% macro without_stretches(stretches) -%}
    (
        select readings.* replace (if(readings.observed_at <= stretches.to_at, null, readings.wind_mph) as wind_mph)
        from {{ ref('inp_gridres__weather_readings') }} as readings
        asof left join {{ stretches }} as stretches
            on readings.station = stretches.station and readings.observed_at >= stretches.from_at
    )
{%- endmacro %}
