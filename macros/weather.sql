{# A measure of a landed weather row in mph or inches. NULL where the cell is no number; a trace counts as 0. #}
{% macro weather_value(measure) -%}
    case
        when {{ measure }}_text is null or {{ measure }}_text = '' then null
        when {{ measure }}_text in ('T', 't') and {{ measure }}_unit in ('in', 'mm', 'cm', 'tenths_mm') then 0
        else coalesce(
            {{ measure }}_number,
            try_cast({{ measure }}_text as double),
            -- A decimal comma, or the column's own unit after the number.
            try_cast(replace(replace(lower({{ measure }}_text), ',', '.'), {{ measure }}_unit, '') as double)
        ) / case {{ measure }}_unit
            when 'mph' then 1
            when 'km/h' then 1.609344::double
            when 'm/s' then {{ ms_per_mph() }}
            when 'tenths_ms' then 4.4704::double
            when 'knots' then 1609.344::double / 1852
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
        when {{ value }} between 0 and {{ highest }} and {{ measure }}_is_flagged is not true then null
        when regexp_full_match(lower({{ measure }}_text), 'm+|#?n/?a|nan|null|none|missing|[-–—]+|(-99|-?9{3,5})([.,][09]+)?|99[.,]99?')
            then 'missing'
        when {{ measure }}_is_flagged then 'flagged'
        when {{ value }} is null then 'unreadable'
        else 'impossible'
    end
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

{# A station's id without what a spreadsheet or a fixed-width export adds to it. #}
{% macro tidy_station(text) -%}
    nullif(nfc_normalize(regexp_replace(
        trim(regexp_replace({{ text }}, '[\pZ\p{Cc}]+', ' ', 'g')), '^(\d+)\.0$|[\x{200b}\x{feff}]', '\1', 'g'
    )), '')
{%- endmacro %}
