-- One row for each place and whole wind speed at its station.
-- depends_on: {{ ref('int_gridres__gate') }}
with places as (
    select * from {{ ref('int_gridres__places') }}
),

-- Time with no row counts as nobody out, so the hours at a speed are the station's, less those not covered.
gap_instants as (
    select
        gaps.area,
        places.station,
        places.interval_seconds,
        unnest(range(gaps.started_at, gaps.ended_at, to_seconds(places.interval_seconds))) as instant_at
    from {{ ref('int_gridres__snapshot_faults') }} as gaps
    inner join places on gaps.area = places.area
    where gaps.fault = 'gap' and places.station is not null
),

paces as (
    select distinct
        station,
        interval_seconds
    from places
    where station is not null
),

all_instants as (
    select
        paces.*,
        unnest(range(span.period_start_at, span.period_end_at, to_seconds(paces.interval_seconds))) as instant_at
    from paces
    cross join {{ ref('int_gridres__period') }} as span
),

station_hours as (
    select
        station,
        interval_seconds,
        wind_mph,
        count(*) * interval_seconds as seconds
    from {{ with_wind_at('all_instants') }}
    group by station, interval_seconds, wind_mph
),

missed as (
    select
        area,
        wind_mph,
        sum(interval_seconds) as seconds
    from {{ with_wind_at('gap_instants') }}
    group by area, wind_mph
),

counted as (
    select
        area,
        wind_mph,
        sum({{ seconds_between('from_at', 'to_at') }}) as seconds,
        sum({{ seconds_between('from_at', 'to_at') }}) filter (where event_id is not null) as event_seconds,
        sum(customers_out * {{ seconds_between('from_at', 'to_at') }}) as customer_seconds,
        max(customers_out) as peak_customers_out
    from {{ ref('int_gridres__snapshots') }}
    where wind_mph is not null
    group by area, wind_mph
)

select
    places.area,
    station_hours.wind_mph,
    places.station,
    greatest(station_hours.seconds - coalesce(missed.seconds, 0), counted.seconds) / 3600 as exposure_hours,
    coalesce(counted.customer_seconds, 0) / 3600 as customer_hours,
    customer_hours / exposure_hours as mean_customers_out,
    coalesce(counted.peak_customers_out, 0) as peak_customers_out,
    100 * (coalesce(counted.event_seconds, 0) / 3600) / exposure_hours as time_in_events_percent
from places
inner join station_hours
    on places.station = station_hours.station and places.interval_seconds = station_hours.interval_seconds
left join missed on places.area = missed.area and station_hours.wind_mph = missed.wind_mph
left join counted on places.area = counted.area and station_hours.wind_mph = counted.wind_mph
where exposure_hours > 0
order by places.area, station_hours.wind_mph
