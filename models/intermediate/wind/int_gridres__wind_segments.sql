-- One row for each wind reading, with the next. A station's last reading is a segment of no length.
select
    station,
    observed_at as from_at,
    coalesce(lead(observed_at) over by_time, observed_at) as to_at,
    wind_mph as from_mph,
    coalesce(lead(wind_mph) over by_time, wind_mph) as to_mph
from {{ ref('int_gridres__usable_readings') }}
where wind_mph is not null
window by_time as (partition by station order by observed_at)
