-- One row for each station and day that a daily file or a daily summary row covers.
select
    station,
    local_date,
    min(observed_at) as day_start_at,
    min(day_end_at) as day_end_at,
    {{ latest_value('fastest_2_minute_wind_mph') }} as fastest_2_minute_wind_mph,
    {{ latest_value('wind_mph') }} as max_wind_mph,
    {{ latest_value('mean_wind_mph') }} as mean_wind_mph,
    {{ latest_value('gust_mph') }} as gust_mph,
    {{ latest_value('precipitation_in') }} as precipitation_in,
    {{ latest_value('snowfall_in') }} as snowfall_in,
    {{ latest_value('snow_depth_in') }} as snow_depth_in
from {{ ref('stg_gridres__weather_rows') }}
where reason is null and is_daily
group by station, local_date
order by station, local_date
