{# The highest believable value of each measure, in mph or inches: a little above the world record. #}
{% set measures = {
    'wind': 200, 'gust': 260, 'fastest_2_minute_wind': 200, 'mean_wind': 200,
    'precipitation': 'if(is_daily, 75, 20)', 'snowfall': 100, 'snow_depth': 500,
} %}
-- One row for each weather row read: the time that its clock shows, what is known of that clock, and its values.
-- Stations share their times, so each text is read only once.
with texts as (
    select
        time as time_text,
        {{ typed_or_written_time('typed_time', 'time') }} as written
    from (
        select
            time,
            any_value(typed_time) as typed_time
        from {{ ref('lnd_gridres__weather') }}
        group by time
    )
),

sheets as (
    select
        sheet_number,
        any_value(source_file) as source_file,
        min(source_line) as first_line,
        arg_min(time, source_line) as first_time,
        arg_min(time, source_line) filter (where written.mdy != written.dmy) as ambiguous_time,
        count(written.mdy) as mdy_times,
        count(written.dmy) as dmy_times,
        -- Readings follow each other closely, so 23-01-05 begins with its year if that spans the least time.
        count(written.ymd) >= greatest(count(written.mdy), count(written.dmy))
        and max(written.ymd) - min(written.ymd)
        < least(max(written.mdy) - min(written.mdy), max(written.dmy) - min(written.dmy), to_years(999))
            as is_year_first,
        bool_or(written.has_clock and coalesce(written.mdy, written.dmy, written.ymd) is not null) as has_clock,
        covar_pop(source_line, epoch(coalesce(written.mdy, written.dmy))) < 0 as is_newest_first
    from {{ ref('lnd_gridres__weather') }}
    inner join texts on time = time_text
    group by sheet_number
),

-- Day or month first is decided for a whole sheet, never row by row.
date_orders as (
    select
        sheets.sheet_number,
        sheets.has_clock,
        sheets.is_newest_first,
        case
            when sheets.is_year_first then 'ymd'
            when sheets.mdy_times > sheets.dmy_times then 'mdy'
            when sheets.mdy_times < sheets.dmy_times then 'dmy'
            when sheets.mdy_times = 0
                then {{ input_error(
                    "format('{}, line {}: \"{}\" is not a date and time, nor is any other in the file. "
                    ~ "Write them as 2023-04-05 14:10.', sheets.source_file, sheets.first_line, sheets.first_time)"
                ) }}
            when sheets.ambiguous_time is null then 'mdy'
            when settings.date_order is not null then settings.date_order
            else {{ input_error(
                "format('{}: \"{}\" could have the month or the day first, and no date in the file settles it. "
                ~ "Set date_order: mdy or date_order: dmy in your settings.', sheets.source_file, sheets.ambiguous_time)"
            ) }}
        end as date_order
    from sheets
    cross join {{ ref('inp_gridres__settings') }} as settings
),

-- One spelling for each station, however its rows write it.
spellings as (
    select
        station as written,
        {{ tidy_station('station') }} as tidy,
        min(tidy) over (partition by lower(tidy)) as station_id
    from (select distinct station from {{ ref('lnd_gridres__weather') }})
),

converted as (
    select
        {%- for measure, highest in measures.items() %}
            {{ weather_value(measure) }} as {{ measure }},
            {{ weather_fault(measure, measure, highest) }} as {{ measure }}_fault,
        {%- endfor %}
        {{ weather_direction() }} as wind_direction,
        {{ weather_temperature('temperature') }} as temperature,
        {{ weather_temperature('min_temperature') }} as min_temperature,
        {{ weather_temperature('max_temperature') }} as max_temperature,
        *
    from {{ ref('lnd_gridres__weather') }}
)

select
    converted.sheet_number,
    converted.source_file,
    converted.source_line,
    converted.is_misaligned,
    spellings.station_id as station,
    nullif(converted.name, '') as name,
    coalesce(converted.typed_latitude, {{ written_degrees("nullif(converted.latitude, '')") }}) as latitude,
    coalesce(converted.typed_longitude, {{ written_degrees("nullif(converted.longitude, '')") }}) as longitude,
    if(
        converted.is_daily or date_orders.has_clock,
        converted.note,
        'Its rows have no time of day, so each is taken as a day and its wind as the highest of that day.'
    ) as note,
    converted.is_daily or not date_orders.has_clock as is_daily,
    converted.is_running_total,
    converted.is_standard_time,
    date_orders.is_newest_first,
    case date_orders.date_order
        when 'mdy' then texts.written.mdy
        when 'dmy' then texts.written.dmy
        else texts.written.ymd
    end as clock_at,
    60 * coalesce(texts.written.offset_minutes, converted.utc_offset_minutes) as stated_offset,
    {{ metar_offset_seconds('clock_at', 'converted.utc_day_and_time') }} as metar_offset,
    coalesce(
        converted.timezone,
        listed.timezone,
        if(converted.is_standard_time, null, settings.weather_timezone),
        settings.timezone
    ) as zone,
    {%- for measure in measures %}
        if(converted.{{ measure }}_fault is null, converted.{{ measure }}, null) as {{ measure }},
    {%- endfor %}
    converted.wind_direction,
    converted.temperature,
    converted.min_temperature,
    converted.max_temperature,
    least(
        {%- for measure in measures %}
            nullif(converted.{{ measure }}_fault, 'missing'){{ '' if loop.last else ',' }}
        {%- endfor %}
    ) as value_fault
from converted
left join texts on converted.time = texts.time_text
left join date_orders on converted.sheet_number = date_orders.sheet_number
left join spellings on converted.station = spellings.written
left join {{ ref('lnd_gridres__stations') }} as listed on lower(spellings.station_id) = lower(listed.station)
cross join {{ ref('inp_gridres__settings') }} as settings
