-- One row for each station that has a reading. The user's stations file beats what a weather file says.
-- The linter takes a struct's fields for a table's columns.
-- noqa: disable=RF03
with observed as (
    select
        station,
        -- Stations move and are renamed; the latest word stands.
        arg_max(name, observed_at) as name,
        max((observed_at, latitude, longitude)) filter (where {{ is_on_earth('latitude', 'longitude') }}) as place,
        bool_or(wind_mph is not null and not is_daily) as has_wind,
        bool_or(coalesce(fastest_2_minute_wind_mph, wind_mph) is not null and is_daily) as has_daily_wind,
        bool_or(coalesce(precipitation_in, snowfall_in) is not null) as has_precipitation,
        string_agg(distinct note, ' ' order by note) as note
    from {{ ref('stg_gridres__weather_rows') }}
    where reason is null
    group by station
),

listed as (
    select
        station,
        name,
        {{ written_degrees('latitude') }} as listed_latitude,
        {{ written_degrees('longitude') }} as listed_longitude,
        case
            when latitude is null and longitude is null then false
            when {{ is_on_earth('listed_latitude', 'listed_longitude') }} then true
            else {{ input_error(
                "concat(source_file, ', line ', source_line, ': latitude \"', latitude, '\" and longitude \"', longitude, "
                ~ "'\" are not a place. Give degrees, such as 49.19 and -123.18.')"
            ) }}
        end as has_place
    from {{ ref('lnd_gridres__stations') }}
)

select
    observed.station,
    coalesce(listed.name, observed.name) as name,
    if(listed.has_place, listed.listed_latitude, observed.place[2]) as latitude,
    if(listed.has_place, listed.listed_longitude, observed.place[3]) as longitude,
    observed.has_wind,
    observed.has_daily_wind,
    observed.has_precipitation,
    nullif(concat_ws(
        ' ',
        observed.note,
        if(listed.has_place or observed.place is not null, null, 'No coordinates; give them in the stations file.')
    ), '') as note
from observed
left join listed on lower(observed.station) = lower(listed.station)
