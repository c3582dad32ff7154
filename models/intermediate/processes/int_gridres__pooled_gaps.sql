-- One row for each area and event size, over all years and again over only the years that backtests fit on.
-- depends_on: {{ ref('int_gridres__gate') }}
with steps as (
    select
        event_id,
        customers::hugeint as customers,
        epoch(started_at - lag(started_at) over (partition by event_id order by started_at))::hugeint as outage_gap,
        epoch(restored_at - lag(restored_at) over (partition by event_id order by restored_at))::hugeint as restore_gap
    from {{ ref('int_gridres__event_outages') }}
),

squares as (
    select
        event_id,
        sum(outage_gap * outage_gap) as outage_squares,
        sum(restore_gap * restore_gap) as restore_squares,
        sum(customers * customers) as customer_squares
    from steps
    group by event_id
),

samples as (
    select
        unnest([false, true]) as is_training,
        max(first_test_year) as first_test_year
    from {{ ref('int_gridres__years') }}
),

events as (
    select
        *,
        case when event_size > 1 then {{ seconds_between('started_at', 'first_restored_at') }}::hugeint end as delay
    from {{ ref('int_gridres__events') }}
),

-- An event's gaps add up to the time from its first start to its last, and from its first restore to its last.
by_size as (
    select
        events.area,
        samples.is_training,
        events.event_size,
        count(*) as events,
        sum(events.event_size - 1) as gaps,
        sum({{ seconds_between('events.started_at', 'events.last_started_at') }}) as outage_seconds,
        sum(squares.outage_squares) as outage_squares,
        sum({{ seconds_between('events.first_restored_at', 'events.ended_at') }}) as restore_seconds,
        sum(squares.restore_squares) as restore_squares,
        sum({{ seconds_between('events.started_at', 'events.ended_at') }}) as event_seconds,
        sum((events.customer_hours * 3600)::hugeint) as customer_seconds,
        count(events.delay) as delays,
        sum(events.delay) as delay_seconds,
        sum(events.delay * events.delay) as delay_squares,
        sum(events.customers_out) as customers,
        sum(squares.customer_squares) as customer_squares
    from events
    inner join squares on events.event_id = squares.event_id
    inner join samples on not samples.is_training or events.local_year < samples.first_test_year
    group by events.area, samples.is_training, events.event_size
),

by_area as (
    select
        area,
        is_training,
        sum(delays) as delays,
        sum(delay_seconds) as delay_seconds,
        sum(delay_squares) as delay_squares,
        sum(events * event_size) as outages,
        sum(customers) as customers,
        sum(customer_squares) as customer_squares
    from by_size
    group by area, is_training
)

select
    by_size.area,
    by_size.is_training,
    by_size.event_size,
    by_size.events,
    by_size.gaps::bigint as gaps,
    {{ divide('by_size.outage_seconds', 'by_size.gaps') }} / 60 as outage_gap_mean_minutes,
    {{ deviation_from_sums('by_size.gaps', 'by_size.outage_seconds', 'by_size.outage_squares') }} / 60
        as outage_gap_sd_minutes,
    {{ divide('by_size.restore_seconds', 'by_size.gaps') }} / 60 as restore_gap_mean_minutes,
    {{ deviation_from_sums('by_size.gaps', 'by_size.restore_seconds', 'by_size.restore_squares') }} / 60
        as restore_gap_sd_minutes,
    by_size.restore_seconds / by_size.events / 3600 as mean_restore_duration_hours,
    by_size.event_seconds / by_size.events / 3600 as mean_event_duration_hours,
    by_size.customer_seconds / by_size.events / 3600 as mean_customer_hours,
    by_area.delay_seconds / by_area.delays / 60 as first_restore_delay_mean_minutes,
    {{ deviation_from_sums('by_area.delays', 'by_area.delay_seconds', 'by_area.delay_squares') }} / 60
        as first_restore_delay_sd_minutes,
    by_area.customers / by_area.outages as customers_per_outage_mean,
    {{ deviation_from_sums('by_area.outages', 'by_area.customers', 'by_area.customer_squares') }}
        as customers_per_outage_sd
from by_size
inner join by_area on by_size.area = by_area.area and by_size.is_training = by_area.is_training
