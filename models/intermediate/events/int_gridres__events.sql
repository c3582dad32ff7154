-- One row for each event. Sums are of whole seconds and decimal money, so they do not depend on the order of rows.
with totals as (
    select
        event_id,
        area,
        count(*) as event_size,
        min(started_at) as started_at,
        max(started_at) as last_started_at,
        min(restored_at) as first_restored_at,
        max(restored_at) as ended_at,
        sum(duration_seconds) / 3600 as outage_hours,
        sum(customers)::bigint as customers_out,
        sum(customer_seconds) / 3600 as customer_hours,
        sum(cost_per_customer_hour::decimal(30, 12) * customer_seconds)::double / 3600 as total_cost,
        max(wind_mph) as peak_wind_mph
    from {{ ref('int_gridres__event_outages') }}
    group by event_id, area
),

timed as (
    select
        totals.*,
        {{ to_local('totals.started_at', 'settings.local_timezone') }} as started_at_local,
        year(started_at_local) as local_year,
        case
            when totals.event_size >= settings.large_event_size then 'large'
            when totals.event_size >= settings.medium_event_size then 'medium'
            else 'small'
        end as size_class,
        {{ seconds_between('totals.started_at', 'totals.ended_at') }} / 3600 as event_hours,
        {{ seconds_between('totals.started_at', 'totals.last_started_at') }} / 3600 as outaging_hours,
        {{ seconds_between('totals.started_at', 'totals.first_restored_at') }} / 3600 as waiting_hours,
        {{ seconds_between('totals.first_restored_at', 'totals.ended_at') }} / 3600 as restoring_hours,
        {{ seconds_between('totals.first_restored_at', 'totals.last_started_at') }} / 3600 as overlap_hours
    from totals
    cross join {{ ref('inp_gridres__settings') }} as settings
)

select
    timed.event_id,
    timed.area,
    timed.started_at,
    timed.ended_at,
    timed.started_at_local,
    timed.local_year,
    timed.last_started_at,
    timed.first_restored_at,
    timed.size_class,
    timed.event_size,
    timed.outage_hours,
    timed.event_hours as event_duration_hours,
    timed.waiting_hours as time_to_first_restore_hours,
    timed.restoring_hours as restore_duration_hours,
    {{ divide('timed.event_size', 'timed.restoring_hours') }} as restore_rate_per_hour,
    {{ divide('timed.event_size', 'timed.outaging_hours') }} as outage_rate_per_hour,
    timed.customers_out,
    timed.customer_hours,
    {{ divide('timed.overlap_hours', 'timed.event_hours') }} as overlap_fraction,
    served.customers_served,
    60 * timed.customer_hours / served.customers_served as saidi_minutes,
    timed.total_cost,
    timed.total_cost / served.customers_served as cost_per_customer,
    timed.peak_wind_mph,
    {{ is_chained('timed.started_at', 'timed.last_started_at') }} as is_chained,
    case
        when timed.customers_out is null then 'The extract has no count of customers. Name its header in columns.'
        when served.customers_served is null then 'Results per customer need customers_served for this area.'
    end as note
from timed
left join {{ ref('int_gridres__customers_served') }} as served
    on timed.area = served.area and timed.local_year = served.year
union all by name
select * from {{ events_of_counts(ref('int_gridres__snapshots')) }}
order by area, started_at, event_id
