-- One row for each station and day that a daily file or a daily summary row covers.
select
    station,
    local_date,
    min(observed_at) filter (where reason is null) as day_start_at,
    min(day_end_at) filter (where reason is null) as day_end_at,
    {{ latest_value('fastest_2_minute_wind_mph') }} as fastest_2_minute_wind_mph,
    {{ latest_value('wind_mph') }} as max_wind_mph,
    {{ latest_value('mean_wind_mph') }} as mean_wind_mph,
    {{ latest_value('gust_mph') }} as gust_mph,
    {{ latest_value('precipitation_in') }} as precipitation_in,
    {{ latest_value('snowfall_in') }} as snowfall_in,
    {{ latest_value('snow_depth_in') }} as snow_depth_in,
    {{ latest_direction('coalesce(fastest_2_minute_wind_mph, wind_mph, gust_mph)') }} as wind_direction_degrees,
    {{ latest_value('min_temperature_f') }} as min_temperature_f,
    {{ latest_value('max_temperature_f') }} as max_temperature_f
from {{ ref('stg_gridres__weather_rows') }}
where is_usable and is_daily
group by station, local_date
having bool_or(reason is null)
order by station, local_date
