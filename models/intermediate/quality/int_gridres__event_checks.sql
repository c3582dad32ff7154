{{ config(materialized='ephemeral') }}

-- One row for each check on the events and their areas.
with settings as (
    select * from {{ ref('inp_gridres__settings') }}
),

total as (
    select
        count(*) as events,
        count(customers_served) as events_with_served,
        coalesce(sum(event_size), 0) as outages,
        coalesce(sum(event_size) filter (area = 'unassigned'), 0) as unassigned
    from {{ ref('int_gridres__events') }}
),

chains as (
    select
        count(*) as events,
        {{ examples(
            "format('area {} from {} ({:,} outages, {:.0f} days)', area, started_at_local::date, event_size, "
            ~ "event_duration_hours / 24)",
            '-event_duration_hours, event_id'
        ) }} as examples
    from {{ ref('int_gridres__events') }}
    where is_chained
),

links as (
    select
        {{ examples(
            line_with("format('{:.1f} days', duration_days)"), '-duration_days, source_file, source_line'
        ) }} as examples
    from {{ ref('int_gridres__chain_links') }}
),

-- Customers can be out twice in a storm, so this sum only says where to look.
crowded_events as (
    select
        event_id,
        area,
        started_at_local,
        customers_served
    from {{ ref('int_gridres__events') }}
    where customers_out > customers_served
),

crowded_changes as (
    select
        event_id,
        unnest(
            list_append({{ restore_steps() }}, struct_pack(restored_at := started_at, customers := -customers))
        ) as change,
        change['restored_at'] as changed_at,
        -change['customers'] as step
    from {{ ref('int_gridres__event_outages') }}
    where event_id in (select crowded_events.event_id from crowded_events)
),

curves as (
    select
        event_id,
        sum(step) over (partition by event_id order by changed_at) as customers_out_now
    from crowded_changes
),

peaks as (
    select
        crowded.event_id,
        max(curves.customers_out_now)::bigint as customers,
        format(
            'area {} from {} ({:,} of {:,})',
            crowded.area, crowded.started_at_local::date, customers, crowded.customers_served::bigint
        ) as description
    from curves
    inner join crowded_events as crowded on curves.event_id = crowded.event_id
    group by crowded.event_id, crowded.area, crowded.started_at_local, crowded.customers_served
    having customers > crowded.customers_served
),

areas as (
    select distinct area from {{ ref('int_gridres__events') }}
),

listed_areas as (
    select distinct area from {{ ref('inp_gridres__customers_served') }}
    where area != 'all'
),

-- A misspelt name shows on either side: as customers with no outages, or as outages with no customers.
unmatched_areas as (
    select
        coalesce(listed_areas.area, areas.area) as area,
        if(areas.area is null, 'has no outages', 'has no figure') as fault
    from listed_areas
    full join areas on listed_areas.area = areas.area
    where
        areas.area is null
        or (listed_areas.area is null and areas.area not in ('all', 'unassigned'))
),

served as (
    select
        if(
            events_with_served > 0, 'There are never more customers out than served.',
            'Not checked: customers_served is not set.'
        ) as all_clear
    from total
)

select
    'chained_events' as check_name,
    chains.events as rows_affected,
    total.events as rows_checked,
    'No event is chained together by long or ever-overlapping outages.' as all_clear,
    format(
        '{} chained together, with separate storms joined into one: {}.{} {}',
        {{ counted('chains.events', 'event') }},
        chains.examples,
        coalesce(' The longest records that hold them together: ' || links.examples || '.', ''),
        if(
            settings.allow_chained_events, 'As allow_chained_events is set, risk, benefits and forecasts count them.',
            'Risk, benefits and forecasts are NULL in those areas.'
        )
    ) as problem,
    'Set event_link_hours (such as 3) and, for a large territory, event_link_km (such as 30); `gridres links` '
    || 'helps to choose them. Or lower max_outage_days'
    || if(settings.allow_chained_events, '.', ', or accept the events with allow_chained_events.') as remedy
from chains
cross join links
cross join total
cross join settings

union all

select
    'concurrent_customers_over_served' as check_name,
    count(*) as rows_affected,
    (select total.events from total) as rows_checked,
    (select served.all_clear from served) as all_clear,
    format(
        '{} with more customers out at once than are served: {}.',
        {{ counted('count(*)', 'event') }}, {{ examples('description', '-customers, event_id') }}
    ) as problem,
    'Look for outages that are recorded twice under different ids, and check customers_served.' as remedy
from peaks

union all

select
    'served_areas' as check_name,
    count(*) as rows_affected,
    count(*) + (select count(*) from listed_areas) as rows_checked,
    'No area of customers_served lacks outages, and none with outages lacks a figure.' as all_clear,
    'The areas of customers_served and of the outages differ: '
    || {{ examples("format('\"{}\" {}', area, fault)", 'area') }} || '.' as problem,
    'Check the names. Every area of the file counts in the whole utility, unless it has a row for the area all.'
        as remedy
from unmatched_areas
where exists (select 1 from listed_areas)

union all

select
    'unassigned_outages' as check_name,
    if((select choice.area_by from {{ ref('int_gridres__area_choice') }} as choice) = 'station', total.unassigned, 0)
        as rows_affected,
    total.outages as rows_checked,
    'No outage is in the area unassigned for want of a station.' as all_clear,
    format(
        '{:,} of {} ({:.0f}%) in the area unassigned, with no location or no wind station within {:g} km.',
        total.unassigned::bigint, {{ counted('total.outages', 'outage') }},
        {{ divide('100 * total.unassigned', 'total.outages') }}, settings.max_station_km
    ) as problem,
    'They have no wind, and their events mix distant places. Add stations, raise max_station_km, or set area_by.'
        as remedy
from total
cross join settings
