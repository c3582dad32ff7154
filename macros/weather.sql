{# A measure of a landed weather row in mph or inches. NULL where the cell is no number; a trace counts as 0. #}
{% macro weather_value(measure) -%}
    case
        when {{ measure }}_text is null or {{ measure }}_text = '' then null
        when {{ measure }}_text in ('T', 't') and {{ measure }}_unit in ('in', 'mm', 'cm', 'tenths_mm') then 0
        else {{ weather_number(measure) }} / case {{ measure }}_unit
            when 'mph' then 1
            when 'km/h' then 1.609344::double
            when 'm/s' then {{ ms_per_mph() }}
            when 'tenths_ms' then 4.4704::double
            when 'knots' then {{ knots_per_mph() }}
            when 'in' then 1
            when 'ft' then 1 / 12
            when 'm' then 0.0254::double
            when 'cm' then 2.54::double
            when 'mm' then 25.4::double
            when 'tenths_mm' then 254
        end
    end
{%- endmacro %}

{# Why a measure is not used, or NULL if it is. `value` is its weather_value. #}
{% macro weather_fault(measure, value, highest) -%}
    case
        when {{ measure }}_text is null or {{ measure }}_text in ('', '9999') then 'missing'
        {%- if 'wind' in measure or measure == 'gust' %}
            -- As a speed this is possible, but it is far more often a code.
            when {{ weather_number(measure) }} in (99.9, 99.99) then 'missing'
        {%- endif %}
        when {{ value }} between 0 and {{ highest }} and {{ measure }}_is_flagged is not true then null
        when regexp_full_match(lower({{ measure }}_text), 'm+|#?n/?a|nan|null|none|missing|[-–—]+|(-99|-?9{3,5})([.,][09]+)?|99[.,]99?')
            then 'missing'
        when {{ measure }}_is_flagged then 'flagged'
        when {{ value }} is null then 'unreadable'
        else 'impossible'
    end
{%- endmacro %}

{# A temperature of a landed weather row in °F. NULL where it is missing, flagged or beyond belief. #}
{% macro weather_temperature(measure) -%}
    case when {{ measure }}_text != '' and {{ measure }}_is_flagged is not true then list_filter(
        [
            {{ weather_number(measure) }}
            * case {{ measure }}_unit when 'f' then 1 when 'tenths_c' then 0.18::double else 1.8::double end
            + case {{ measure }}_unit when 'f' then 0 when 'k' then -459.67::double else 32 end
        ],
        lambda degrees: degrees between -90 and 140
    )[1] end
{%- endmacro %}

{# The direction from which the wind of a landed row blows, above 0 and up to 360. It may be a point such as NNW. #}
{% macro weather_direction() -%}
    case when wind_direction_text != '' and wind_direction_is_flagged is not true then list_filter(
        [coalesce(
            if({{ weather_number('wind_direction') }} = 0 and wind_direction_unit = 'degrees', 360, null),
            {{ weather_number('wind_direction') }} * if(wind_direction_unit = 'tens_of_degrees', 10, 1),
            22.5 * list_position(
                ['NNE', 'NE', 'ENE', 'E', 'ESE', 'SE', 'SSE', 'S', 'SSW', 'SW', 'WSW', 'W', 'WNW', 'NW', 'NNW', 'N'],
                upper(wind_direction_text)
            )
        )],
        lambda degrees: degrees > 0 and degrees <= 360
    )[1] end
{%- endmacro %}

{% macro weather_number(measure) -%}
    coalesce(
        {{ measure }}_number,
        try_cast({{ measure }}_text as double),
        -- A decimal comma, a typeset minus, or the column's own unit after the number.
        try_cast(replace(translate(lower({{ measure }}_text), ',−°', '.-'), {{ measure }}_unit, '') as double)
    )
{%- endmacro %}

{# Seconds by which a zone's clock is ahead of UTC when it shows this time. #}
{% macro utc_offset_seconds(local_timestamp, zone) -%}
    {{ seconds_between(to_utc(local_timestamp, zone), local_timestamp) }}
{%- endmacro %}

{# The same, from a METAR's DDHHMM in UTC. NULL unless the two are a whole number of quarter hours apart. #}
{% macro metar_offset_seconds(clock_at, day_and_time) -%}
    case when {{ day_and_time }} is not null then list_transform(
        [60 * (
            60 * (hour({{ clock_at }}) - cast({{ day_and_time }}[3:4] as integer))
            + minute({{ clock_at }}) - cast({{ day_and_time }}[5:6] as integer)
            + case cast({{ day_and_time }}[1:2] as integer)
                when day({{ clock_at }}) then 0
                when day({{ clock_at }} + interval 1 day) then -1440
                when day({{ clock_at }} - interval 1 day) then 1440
            end
        )],
        lambda ahead: if(ahead % 900 = 0 and abs(ahead) <= 14 * 3600, ahead, null)
    )[1] end
{%- endmacro %}

{# (0, 0) is how files say that the place is unknown. #}
{% macro is_on_earth(latitude, longitude) -%}
    (abs({{ latitude }}) <= 90 and abs({{ longitude }}) <= 180 and ({{ latitude }} != 0 or {{ longitude }} != 0))
{%- endmacro %}

{# Where rows overlap, the last file that has a value wins; within a file, the highest value. #}
{% macro latest_value(column) -%}
    arg_max({{ column }}, sheet_number * 1000 + {{ column }})
{%- endmacro %}

{# The direction that goes with the wind that `latest_value` takes. A calm has none. #}
{% macro latest_direction(speed) -%}
    case when coalesce({{ latest_value(speed) }}, 1) > 0 then
        arg_max(wind_direction_degrees, sheet_number * 1000 + coalesce({{ speed }}, -1) + wind_direction_degrees / 1e9)
    end
{%- endmacro %}

{# A station's id without what a spreadsheet or a fixed-width export adds to it. #}
{% macro tidy_station(text) -%}
    nullif(nfc_normalize(regexp_replace(
        trim(regexp_replace({{ text }}, '[\pZ\p{Cc}]+', ' ', 'g')), '^(\d+)\.0$|[\x{200b}\x{feff}]', '\1', 'g'
    )), '')
{%- endmacro %}
