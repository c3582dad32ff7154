-- One row, with what `areas` would hold under area_by: none.
with events as (
    select
        count(*) as events,
        count(*) filter (where is_chained) as chained_events
    from {{ ref('int_gridres__utility_events') }}
),

areas as (
    select
        sum(outages)::bigint as outages,
        -- The share of the outages that the record holds, if each area went on at its own rate in the time it lost.
        sum(coalesce(outages, events))
        / nullif(fsum(coalesce(outages, events) * (1 + {{ divide('lost_years', 'period_years') }})), 0) as held_share,
        max(period_note) as period_note,
        case when count(*) = 1 then max(note) end as lone_note
    from {{ ref('gridres__areas') }}
    having count(*) > 0
),

counted as (
    select sum(seconds) / 3600 / {{ hours_per_year() }} as years
    from (
        select max(covered_seconds) as seconds from {{ ref('int_gridres__snapshot_days') }}
        group by local_date
    ) as days
),

served as (
    select round(avg(customers_served))::bigint as customers_served
    from {{ ref('int_gridres__customers_served') }}
    where area = 'all'
)

select
    'all' as area,
    areas.outages,
    events.events,
    coalesce(counted.years, span.period_years) as record_years,
    record_years * coalesce(areas.held_share, 1) as period_years,
    served.customers_served,
    events.events = 0 or (events.chained_events > 0 and not settings.allow_chained_events) as is_blocked,
    case
        when areas.lone_note is not null then areas.lone_note
        when events.events = 0 then 'No count of customers out is above the threshold, snapshot_threshold.'
        when is_blocked
            then concat(
                'Across the whole utility, overlapping outages chain into ', events.chained_events, ' event',
                case when events.chained_events > 1 then 's' end,
                ' whose starts span more than 14 days. Set event_link_hours and event_link_km (`gridres links` ',
                'helps to choose them), lower max_outage_days, or accept the events with allow_chained_events.'
            )
    end as note,
    areas.period_note
from areas
cross join events
cross join counted
cross join served
cross join {{ ref('int_gridres__period') }} as span
cross join {{ ref('inp_gridres__settings') }} as settings
