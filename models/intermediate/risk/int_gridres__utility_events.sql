-- One row for each event of the whole utility: those that area_by: none would form.
with totals as (
    select
        relinked.utility_first_outage_id as first_outage_id,
        count(*) as event_size,
        min(outages.started_at) as started_at,
        max(outages.started_at) as last_started_at,
        year(min(outages.local_date)) as local_year,
        sum(outages.customer_seconds) / 3600 as customer_hours,
        sum(outages.cost_per_customer_hour::decimal(24, 6) * outages.customer_seconds)::double / 3600 as total_cost
    from {{ ref('int_gridres__flagged_outages') }} as outages
    inner join {{ ref('int_gridres__relinked_outages') }} as relinked on outages.outage_id = relinked.outage_id
    group by relinked.utility_first_outage_id
),

of_outages as (
    select
        concat_ws(
            '/',
            'all',
            strftime(totals.started_at, '%Y-%m-%dT%H:%M:%SZ'),
            case when {{ link_limit('event_link_km') }} is not null then totals.first_outage_id end
        ) as event_id,
        totals.* exclude (last_started_at),
        case
            when totals.event_size >= settings.large_event_size then 'large'
            when totals.event_size >= settings.medium_event_size then 'medium'
            else 'small'
        end as size_class,
        {{ is_chained('totals.started_at', 'totals.last_started_at') }} as is_chained
    from totals
    cross join {{ ref('inp_gridres__settings') }} as settings
),

-- Counts of customers out have no outages to regroup, but a lone place is the whole, and several add up.
events as (
    select * from of_outages
    union all by name
    select
        event_id,
        started_at,
        local_year,
        customer_hours,
        total_cost,
        is_chained
    from {{ ref('int_gridres__events') }}
    where event_size is null and (select count(*) from {{ ref('gridres__areas') }}) = 1
    union all by name
    select
        event_id,
        started_at,
        local_year,
        customer_hours,
        total_cost,
        is_chained
    from {{ events_of_all_places() }}
)

select
    events.*,
    'all' as area,
    served.customers_served,
    60 * events.customer_hours / served.customers_served as saidi_minutes,
    events.total_cost / served.customers_served as cost_per_customer
from events
left join {{ ref('int_gridres__customers_served') }} as served
    on served.area = 'all' and events.local_year = served.year
order by events.started_at, events.event_id
