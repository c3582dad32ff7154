-- One row for each station that has a reading. The user's stations file beats what a weather file says.
-- The linter takes a struct's fields for a table's columns.
-- noqa: disable=RF03
with kept as not materialized (
    select * from {{ ref('stg_gridres__weather_rows') }}
    where reason is null
),

places as (
    select
        station,
        latitude,
        longitude,
        count(*) as readings,
        max(observed_at) as last_at,
        sum(count(*)) over (partition by station, round(latitude, 1), round(longitude, 1)) as readings_near
    from kept
    where {{ is_on_earth('latitude', 'longitude') }}
    group by station, latitude, longitude
),

from_usual as (
    select
        *,
        max((readings_near, last_at, latitude, longitude)) over (partition by station) as usual,
        {{ distance_km('latitude', 'longitude', 'usual[3]', 'usual[4]') }} as km
    from places
),

-- Within 10 km of where most readings were made, the latest word stands. Any farther is another place.
placed as (
    select
        station,
        max((last_at, latitude, longitude)) filter (where km <= 10) as place,
        max((km, latitude, longitude)) filter (where km > 10) as farthest,
        100 * sum(readings) filter (where km > 10) / sum(readings) as percent_elsewhere
    from from_usual
    group by station
),

repeats as (
    select
        station,
        min(wind_mph) as low_mph,
        max(wind_mph) as high_mph,
        min(source_file) as one_file,
        max(source_file) as other_file,
        min(sheet_number) = max(sheet_number) as is_one_sheet,
        sum(count(*)) over (partition by station) as readings
    from kept
    where wind_mph is not null and not is_daily
    group by station, observed_at
    qualify count(*) > 1
),

-- Two files that differ where they overlap cast doubt on all of both. Knots for mph, the least such slip, is 15%.
-- Within one file, an airport's reports now and then share an instant.
disagreements as (
    select
        station,
        format(
            '{} two speeds for {:,} of its times, the higher {:.0f}% above the lower, as with two units, two clocks, '
            || 'or gusts beside mean speeds',
            if(is_one_sheet, one_file || ' gives', format('{} and {} give', one_file, other_file)),
            count(*), 100 * (sum(high_mph) / greatest(sum(low_mph), 1) - 1)
        ) as unit_doubt
    from repeats
    group by station, one_file, other_file, is_one_sheet
    having
        count(*) >= greatest(12, if(is_one_sheet, any_value(readings) / 20, 0))
        and sum(high_mph) > if(is_one_sheet, 1.25, 1.12) * sum(low_mph)
    qualify row_number() over (partition by station order by count(*) desc, one_file asc, other_file asc) = 1
),

observed as (
    select
        station,
        arg_max(name, observed_at) as name,
        bool_or(wind_mph is not null and not is_daily) as has_wind,
        bool_or(coalesce(fastest_2_minute_wind_mph, wind_mph) is not null and is_daily) as has_daily_wind,
        bool_or(coalesce(precipitation_in, snowfall_in) is not null) as has_precipitation,
        string_agg(distinct note, ' ' order by note) as note
    from kept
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
    if(listed.has_place, listed.listed_latitude, placed.place[2]) as latitude,
    if(listed.has_place, listed.listed_longitude, placed.place[3]) as longitude,
    observed.has_wind,
    observed.has_daily_wind,
    observed.has_precipitation,
    nullif(concat_ws(
        ' ',
        observed.note,
        if(listed.has_place or placed.place is not null, null, 'No coordinates; give them in the stations file.')
    ), '') as note,
    disagreements.unit_doubt,
    case
        when listed.has_place is not true and placed.percent_elsewhere is not null
            then format(
                'it moved, with {:.0f}% of its readings made away from ({}, {}), as far as ({}, {}), {:.0f} km off',
                placed.percent_elsewhere, placed.place[2], placed.place[3],
                placed.farthest[2], placed.farthest[3], placed.farthest[1]
            )
    end as place_doubt,
    if(listed.has_place, null, placed.percent_elsewhere) as percent_elsewhere
from observed
left join placed on observed.station = placed.station
left join disagreements on observed.station = disagreements.station
left join listed on lower(observed.station) = lower(listed.station)
