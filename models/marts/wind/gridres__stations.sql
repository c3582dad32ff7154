-- One row for each weather station.
-- depends_on: {{ ref('int_gridres__gate') }}
with readings as (
    select
        station,
        count(*) as readings,
        min(observed_at) as first_observed_at,
        max(observed_at) as last_observed_at,
        max(wind_mph) as highest_wind_mph
    from {{ ref('inp_gridres__weather_readings') }}
    group by station
),

days as (
    select
        station,
        count(*) as daily_summaries,
        min(day_start_at) as first_observed_at,
        max(day_end_at) as last_observed_at,
        max(greatest(fastest_2_minute_wind_mph, max_wind_mph)) as highest_wind_mph
    from {{ ref('inp_gridres__daily_weather') }}
    group by station
),

doubts as (
    select
        station,
        string_agg(note, ' ' order by note) as note
    from {{ ref('int_gridres__wind_faults') }}
    group by station
),

rejects as (
    select
        station,
        count(*) as rows_with_dropped_values
    from {{ ref('inp_gridres__weather_rejects') }}
    group by station
)

select
    stations.station,
    stations.name,
    stations.latitude,
    stations.longitude,
    stations.has_wind,
    stations.has_daily_wind,
    stations.has_precipitation,
    coalesce(readings.readings, 0) as readings,
    coalesce(days.daily_summaries, 0) as daily_summaries,
    coalesce(rejects.rows_with_dropped_values, 0) as rows_with_dropped_values,
    least(readings.first_observed_at, days.first_observed_at) as first_observed_at,
    greatest(readings.last_observed_at, days.last_observed_at) as last_observed_at,
    greatest(readings.highest_wind_mph, days.highest_wind_mph) as highest_wind_mph,
    nullif(concat_ws(' ', doubts.note, stations.note), '') as note
from {{ ref('inp_gridres__stations') }} as stations
left join readings on stations.station = readings.station
left join days on stations.station = days.station
left join rejects on stations.station = rejects.station
left join doubts on stations.station = doubts.station
order by stations.station
