{{ config(materialized='ephemeral') }}

-- One row for each value that can give a storm its intensity, in m/s or inches, with the time that it describes.
with measured as (
    select
        station,
        unnest(['fastest_2_minute', 'highest_reading_of_day', 'daily_total']) as measure,
        day_start_at as from_at,
        day_end_at as to_at,
        unnest([
            fastest_2_minute_wind_mph * {{ ms_per_mph() }},
            max_wind_mph * {{ ms_per_mph() }},
            {{ water_in('precipitation_in', 'snowfall_in') }}
        ]) as intensity
    from {{ ref('int_gridres__usable_days') }}
    union all
    select
        station,
        'highest_reading' as measure,
        observed_at as from_at,
        observed_at + interval 1 second as to_at,
        wind_mph * {{ ms_per_mph() }} as intensity
    from {{ ref('int_gridres__usable_readings') }}
    union all
    -- The water fell before it was read.
    select
        station,
        'sum_of_readings' as measure,
        observed_at - interval 1 second as from_at,
        observed_at as to_at,
        {{ water_in('precipitation_in', 'snowfall_in') }} as intensity
    from {{ ref('int_gridres__usable_readings') }}
),

measures as (
    select known.*
    from (
        values
        ('wind', 'fastest_2_minute', 1, true),
        ('wind', 'highest_reading', 2, false),
        ('wind', 'highest_reading_of_day', 3, true),
        ('precipitation', 'sum_of_readings', 1, false),
        ('precipitation', 'daily_total', 2, true)
    ) as known (zone_kind, measure, preference, is_daily)
)

select
    zone_stations.zone_id,
    measures.*,
    measured.* exclude (measure)
from measured
inner join measures on measured.measure = measures.measure
inner join {{ ref('int_gridres__zone_stations') }} as zone_stations
    on measured.station = zone_stations.station and measures.zone_kind = zone_stations.zone_kind
where measured.intensity is not null
