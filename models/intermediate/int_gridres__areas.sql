-- One row for each area with an outage kept.
-- depends_on: {{ ref('int_gridres__gate') }}
with outages as (
    select
        area,
        max(station) as station,
        count(*) as outages,
        count(wind_mph) as outages_with_wind
    from {{ ref('int_gridres__outages') }}
    group by area
),

events as (
    select
        area,
        count(*) as events,
        count(*) filter (where is_chained) as chained_events
    from {{ ref('int_gridres__events') }}
    group by area
),

wind as (
    select
        station,
        fsum(exposure_hours) as hours
    from {{ ref('int_gridres__exposure') }}
    group by station
),

served as (
    select
        area,
        round(avg(customers_served))::bigint as customers_served,
        bool_and(is_utility_wide) as is_utility_wide
    from {{ ref('int_gridres__customers_served') }}
    group by area
),

longest_links as (
    select
        area,
        array_to_string(list(
            format('{}, line {} ({:.1f} days)', source_file, source_line, duration_days)
            order by duration_days desc, outage_id asc
        )[:3], '; ') as records
    from {{ ref('int_gridres__chain_links') }}
    group by area
)

select
    outages.area,
    outages.station,
    outages.outages,
    outages.outages_with_wind,
    events.events,
    span.period_start_at,
    span.period_end_at,
    span.period_years,
    wind.hours / {{ hours_per_year() }} as wind_covered_years,
    served.customers_served,
    served.is_utility_wide as customers_are_utility_wide,
    events.chained_events,
    events.chained_events > 0 and not settings.allow_chained_events as is_blocked,
    case
        when is_blocked
            then concat(
                'Overlapping outages chain into ', events.chained_events, ' event',
                case when events.chained_events > 1 then 's' end,
                ' whose starts span more than 14 days. The longest records that hold them together: ',
                longest_links.records, '. Set event_link_hours and event_link_km (`gridres links` helps to choose ',
                'them), lower max_outage_days, or accept the events with allow_chained_events.'
            )
    end as note
from outages
inner join events on outages.area = events.area
left join wind on outages.station = wind.station
left join served on outages.area = served.area
left join longest_links on outages.area = longest_links.area
cross join {{ ref('int_gridres__period') }} as span
cross join {{ ref('inp_gridres__settings') }} as settings
order by outages.area
