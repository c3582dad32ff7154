-- One row for each zone and storm, with its intensity at the zone's station and the outages that began in it.
with settings as (
    select * from {{ ref('inp_gridres__settings') }}
),

storms as (
    select * from {{ ref('int_gridres__storm_windows') }}
),

-- Joining by date keeps the work in proportion to the rows. The margin takes in the readings on either side.
storm_dates as (
    select
        storms.zone_id,
        storms.started_at,
        storms.ended_at,
        to_seconds(settings.max_wind_gap_minutes * 60) as reach,
        unnest(generate_series(
            (storms.started_at - reach)::date - 2, (storms.ended_at + reach)::date, interval 1 day
        ))::date as utc_date
    from storms
    cross join settings
),

-- A reading speaks for the time within reach of it, and a daily value for its own day.
nearby as (
    select
        weather.*,
        storm_dates.started_at,
        storm_dates.ended_at,
        case when weather.is_daily then interval 0 second else storm_dates.reach end as margin,
        weather.from_at - margin as covers_from_at,
        weather.to_at + margin as covers_to_at,
        lag(covers_to_at, 1, storm_dates.started_at) over by_time < covers_from_at as follows_gap
    from {{ ref('int_gridres__zone_weather') }} as weather
    inner join storm_dates on weather.zone_id = storm_dates.zone_id and weather.from_at::date = storm_dates.utc_date
    where covers_from_at < storm_dates.ended_at and covers_to_at > storm_dates.started_at
    window by_time as (
        partition by weather.zone_id, storm_dates.started_at, weather.station, weather.measure order by weather.from_at
    )
),

unbroken as (
    select *
    from nearby
    window by_source as (partition by zone_id, started_at, station, measure)
    qualify not bool_or(follows_gap) over by_source and max(covers_to_at) over by_source >= ended_at
),

intensities as (
    select
        zone_id,
        started_at,
        measure,
        {{ storm_intensity() }} as intensity
    from unbroken
    where from_at < ended_at and to_at > started_at
    group by zone_id, zone_kind, started_at, station, measure, preference
    qualify row_number() over (partition by zone_id, started_at order by preference, station) = 1
),

counts as (
    select
        storm_dates.zone_id,
        storm_dates.started_at,
        count(*) as outages,
        sum(outages.customers)::bigint as customers_out,
        {{ seconds_between('min(outages.started_at)', 'max(outages.restored_at)') }} / 3600 as restoration_hours
    from {{ ref('gridres__outage_zones') }} as outages
    inner join storm_dates on outages.zone_id = storm_dates.zone_id and outages.started_at::date = storm_dates.utc_date
    where outages.started_at >= storm_dates.started_at and outages.started_at < storm_dates.ended_at
    group by storm_dates.zone_id, storm_dates.started_at
),

judged as (
    select
        storms.*,
        storms.started_at >= span.period_start_at and storms.ended_at <= span.period_end_at and not exists (
            select 1 from {{ ref('int_gridres__outage_coverage') }} as gap
            where
                gap.area = 'all' and not gap.is_covered
                and gap.from_at < storms.ended_at and gap.to_at > storms.started_at
        ) as is_in_period,
        (select count(kept.customers) > 0 from {{ ref('int_gridres__outages') }} as kept) as has_customers
    from storms
    cross join {{ ref('int_gridres__period') }} as span
    -- Where no outage was ever recorded, a storm with none says nothing.
    inner join {{ ref('gridres__zones') }} as zones on storms.zone_id = zones.zone_id and zones.outages > 0
)

select
    judged.zone_id,
    judged.zone_kind,
    judged.started_at,
    judged.ended_at,
    {{ to_local('judged.started_at', 'settings.local_timezone') }} as started_at_local,
    case when judged.storm_records > 0 then 'storm_records' else 'stormy_days' end as storm_source,
    judged.storm_records,
    judged.event_types,
    judged.reported_wind_mph,
    case when judged.is_in_period then intensities.intensity end as intensity,
    case judged.zone_kind when 'wind' then 'm/s' else 'in' end as intensity_unit,
    case when judged.is_in_period then intensities.measure end as intensity_measure,
    case when judged.is_in_period then coalesce(counts.outages, 0) end as outages,
    case when judged.is_in_period and judged.has_customers then coalesce(counts.customers_out, 0) end as customers_out,
    nullif(concat_ws(
        ' ',
        case
            when not judged.is_in_period then 'The outage record covers only part of this storm, so no fit uses it.'
            when intensities.measure is null then 'The weather record does not cover this storm, so no fit uses it.'
            when intensities.measure like 'highest_reading%'
                then 'Where there is no fastest 2-minute wind, the highest reading stands in; it is usually lower.'
        end,
        judged.note
    ), '') as note,
    case when judged.is_in_period then coalesce(counts.restoration_hours, 0) end as restoration_hours
from judged
cross join settings
left join intensities on judged.zone_id = intensities.zone_id and judged.started_at = intensities.started_at
left join counts on judged.zone_id = counts.zone_id and judged.started_at = counts.started_at
order by judged.zone_id, judged.started_at
