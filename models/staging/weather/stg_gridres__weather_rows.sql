-- One row for each weather row read, in UTC: kept, or with the reason that it is set aside.
with metar_clocks as (
    select
        sheet_number,
        station,
        -- The median, since now and then a METAR's own time is garbled.
        quantile_disc(metar_offset, 0.5) as usual_offset
    from {{ ref('stg_gridres__weather_values') }}
    where metar_offset is not null
    group by sheet_number, station
),

-- Time zones are slow to look up, and change only on the half hour.
half_hours as (
    select distinct
        zone,
        is_standard_time,
        time_bucket(interval 30 minute, clock_at) as half_hour
    from {{ ref('stg_gridres__weather_values') }}
    where stated_offset is null and zone is not null
),

zone_offsets as (
    select
        *,
        case
            when is_standard_time
                then least(
                    {{ utc_offset_seconds('make_timestamp(year(half_hour), 1, 15, 0, 0, 0)', 'zone') }},
                    {{ utc_offset_seconds('make_timestamp(year(half_hour), 7, 15, 0, 0, 0)', 'zone') }}
                )
            else {{ utc_offset_seconds('half_hour', 'zone') }}
        end as zone_offset,
        if(is_standard_time, zone_offset, {{ utc_offset_seconds('half_hour - interval 1 hour', 'zone') }})
            as offset_before,
        if(is_standard_time, zone_offset, {{ utc_offset_seconds('half_hour + interval 1 hour', 'zone') }})
            as offset_after,
        if(is_standard_time, zone_offset, {{ utc_offset_seconds('half_hour + interval 1 day', 'zone') }})
            as offset_next_day
    from half_hours
),

with_offsets as not materialized (
    select
        readings.*,
        coalesce(
            readings.stated_offset,
            -- A clock with daylight saving may change from one row to the next.
            if(readings.is_standard_time, null, readings.metar_offset),
            metar_clocks.usual_offset
        ) as known_offset,
        zone_offsets.* exclude (zone, is_standard_time, half_hour)
    from {{ ref('stg_gridres__weather_values') }} as readings
    left join metar_clocks
        on readings.sheet_number = metar_clocks.sheet_number and readings.station = metar_clocks.station
    left join zone_offsets
        on
            readings.zone = zone_offsets.zone
            and readings.is_standard_time = zone_offsets.is_standard_time
            and time_bucket(interval 30 minute, readings.clock_at) = zone_offsets.half_hour
),

-- In autumn an hour passes twice. The rows that come before the clock steps back belong to the first pass.
repeated_hours as (
    select
        sheet_number,
        station,
        source_line,
        clock_at,
        if(is_newest_first, -source_line, source_line) as position,
        clock_at >= lead(clock_at) over (partition by sheet_number, station, date(clock_at) order by position)
            as is_before_step
    from with_offsets
    where offset_before > zone_offset and known_offset is null and not is_daily
),

first_passes as (
    select
        sheet_number as first_pass_sheet,
        source_line as first_pass_line
    from repeated_hours
    qualify
        position <= min(if(is_before_step, position, null)) over (partition by sheet_number, station, date(clock_at))
        -- In a file sorted by its clock, the two passes alternate.
        or position < max(position) over (partition by sheet_number, station, clock_at)
),

judged as (
    select
        with_offsets.*,
        coalesce(known_offset, if(first_pass_line is null, zone_offset, offset_before)) as utc_offset,
        case
            when station is null or clock_at is null then 'unreadable'
            when coalesce(wind, gust, fastest_2_minute_wind, mean_wind, precipitation, snowfall, snow_depth) is null
                then coalesce(value_fault, 'empty')
            when is_misaligned then 'unreadable'
            when year(clock_at) not between 1800 and 2200 then 'impossible'
            -- In spring an hour is skipped.
            when known_offset is null and offset_after > zone_offset and not is_daily then 'no_such_time'
            when utc_offset is null
                then {{ settings_error(
                    "format('{}, line {}: the time carries no offset from UTC. Set timezone in your settings (such as "
                    ~ "America/Chicago), or give the station one in the stations file.', source_file, source_line)"
                ) }}
        end as reason
    from with_offsets
    left join first_passes on sheet_number = first_pass_sheet and source_line = first_pass_line
)

select
    sheet_number,
    source_file,
    source_line,
    station,
    reason,
    -- A row with only a direction or a temperature adds them to another row's reading, and makes none of its own.
    reason is null or (reason = 'empty' and not is_misaligned) as is_usable,
    value_fault,
    name,
    latitude,
    longitude,
    is_daily,
    is_running_total,
    if(is_daily, date(clock_at), null) as local_date,
    coalesce(local_date, clock_at) - to_seconds(utc_offset) as observed_at,
    local_date + interval 1 day - to_seconds(coalesce(known_offset, offset_next_day)) as day_end_at,
    wind as wind_mph,
    gust as gust_mph,
    fastest_2_minute_wind as fastest_2_minute_wind_mph,
    mean_wind as mean_wind_mph,
    precipitation as precipitation_in,
    snowfall as snowfall_in,
    snow_depth as snow_depth_in,
    wind_direction as wind_direction_degrees,
    temperature as temperature_f,
    min_temperature as min_temperature_f,
    max_temperature as max_temperature_f,
    note
from judged
