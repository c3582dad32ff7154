{{ config(materialized='ephemeral') }}

-- One row for each station and day of a daily file. Of a station's doubts, only that of its place touches these.
select
    days.* replace (
        {%- for column in ('fastest_2_minute_wind_mph', 'max_wind_mph', 'mean_wind_mph', 'gust_mph') %}
            if(faults.station is null, days.{{ column }}, null) as {{ column }}{{ '' if loop.last else ',' }}
        {%- endfor %}
    )
from {{ ref('inp_gridres__daily_weather') }} as days
left join {{ ref('int_gridres__wind_faults') }} as faults
    on days.station = faults.station and faults.check_name = 'station_moved' and faults.is_left_out
