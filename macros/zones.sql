{#
    The rows of `points`, once for each kind of zone in which they lie, with zone_id and zone_kind. `zone_stations` is
    int_gridres__zone_stations, and `settings` the settings row.
#}
{% macro in_zones(points, zone_stations, settings) -%}
    (
        {%- for kind in ('wind', 'precipitation') %}
        {{ 'union all' if not loop.first }}
        (
            with centres as (
                select * from {{ zone_stations }} where is_centre and zone_kind = '{{ kind }}'
            )

            select placed.* exclude (nearest), centres.zone_id, centres.zone_kind
            from {{ nearest_station(points, 'centres') }} as placed
            inner join centres
                on centres.station = case
                    when placed.nearest.km <= (select max_station_km from {{ settings }}) then placed.nearest.station
                    else (select min(lone.station) from centres as lone where lone.takes_all)
                end
        )
        {%- endfor %}
    )
{%- endmacro %}

{# A county or forecast zone without its suffix, since NOAA writes ALLEGHENY, ALLEGHENY CO. and ALLEGHENY (ZONE). #}
{% macro plain_place(name) -%}
    regexp_replace(upper(trim({{ name }})), '\s+(\(ZONE\)|CO\.?|COUNTY|PARISH|PAR\.)$', '')
{%- endmacro %}

{# NOAA's magnitude is in knots for its kinds of wind, and in inches for hail. #}
{% macro reported_wind_mph(records) -%}
    if({{ records }}.event_type ilike '%wind', nullif({{ records }}.magnitude, 0) / {{ knots_per_mph() }}, null)
{%- endmacro %}

{# A gauge's water includes melted snow. Where it caught none, ten inches of snow count as one of water. #}
{% macro water_in(precipitation_in, snowfall_in) -%}
    coalesce(nullif({{ precipitation_in }}, 0), {{ snowfall_in }} / 10, {{ precipitation_in }})
{%- endmacro %}

{# Aggregates rows of int_gridres__zone_weather: the highest wind, or all the water, summed exactly in any order. #}
{% macro storm_intensity() -%}
    case
        when zone_kind = 'wind' then max(intensity)
        else sum(intensity::decimal(18, 9))::double
    end
{%- endmacro %}
