{{ config(materialized='ephemeral') }}

-- One row for each zone and storm: from the storm records, or from the weather for a kind of zone that has none.
with settings as (
    select * from {{ ref('inp_gridres__settings') }}
),

records as (
    select * from {{ ref('int_gridres__storm_records') }}
),

-- A station's days, each by the best measure that it has. Every measure has its own percentile.
station_days as (
    select
        weather.zone_id,
        weather.zone_kind,
        weather.station,
        weather.preference,
        weather.is_daily,
        -- The middle of a day that a file gives in standard time falls on the right date by the clock too.
        {{ to_local('weather.from_at + (weather.to_at - weather.from_at) / 2', 'settings.local_timezone') }}::date
            as local_date,
        min(weather.from_at) as first_at,
        max(weather.to_at) as last_at,
        {{ storm_intensity() }} as intensity
    from {{ ref('int_gridres__zone_weather') }} as weather
    cross join settings
    inner join {{ ref('int_gridres__period') }} as span
        on weather.from_at < span.period_end_at and weather.to_at > span.period_start_at
    semi join records on weather.zone_kind = records.zone_kind and records.zone_id is null
    group by weather.zone_id, weather.zone_kind, weather.station, weather.preference, weather.is_daily, local_date
),

-- A day is above the percentile when more than that share of the other days lies below it.
judged_days as (
    select
        station_days.*,
        settings.local_timezone,
        round(100 * percent_rank() over by_intensity, 9) > settings.storm_percentile as is_stormy
    from station_days
    cross join settings
    window by_intensity as (partition by zone_id, station, preference order by intensity)
    qualify row_number() over (partition by zone_id, local_date order by preference, station) = 1
),

-- A day links with the next even when a change of clock leaves an hour between them.
spans as (
    select
        zone_id,
        zone_kind,
        null as event_type,
        null as reported_wind_mph,
        case when is_daily then first_at else {{ to_utc('local_date::timestamp', 'local_timezone') }} end as started_at,
        case when is_daily then last_at else {{ to_utc('(local_date + 1)::timestamp', 'local_timezone') }} end
            as ended_at,
        ended_at + interval 1 hour as link_until_at
    from judged_days
    where is_stormy
    union all
    select
        zone_id,
        zone_kind,
        event_type,
        reported_wind_mph,
        from_at as started_at,
        to_at as ended_at,
        to_at as link_until_at
    from records
    where zone_id is not null
),

cautions as (
    select distinct
        zone_kind,
        note
    from records
)

select
    members.zone_id,
    members.zone_kind,
    members.event_started_at as started_at,
    max(members.ended_at) as ended_at,
    count(members.event_type) as storm_records,
    string_agg(distinct members.event_type, ', ' order by members.event_type) as event_types,
    max(members.reported_wind_mph) as reported_wind_mph,
    cautions.note
from {{ event_membership('spans', 'zone_id') }} as members
inner join cautions on members.zone_kind = cautions.zone_kind
group by members.zone_id, members.zone_kind, members.event_started_at, cautions.note
