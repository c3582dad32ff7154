-- One row for each area with an outage kept, or with counts of customers out.
-- depends_on: {{ ref('int_gridres__gate') }}
with wind as (
    select
        station,
        fsum(exposure_hours) / {{ hours_per_year() }} as years
    from {{ ref('int_gridres__exposure') }}
    where area is null
    group by station
),

wind_in_gaps as (
    select
        area,
        station,
        fsum(exposure_hours) / {{ hours_per_year() }} as years
    from {{ ref('int_gridres__exposure') }}
    where area is not null
    group by area, station
),

by_station as (
    select
        area,
        station,
        count(*) as outages,
        count(wind_mph) as outages_with_wind
    from {{ ref('int_gridres__outages') }}
    group by area, station
),

with_wind as (
    select
        by_station.*,
        wind.years - coalesce(wind_in_gaps.years, 0) as years_left,
        case when years_left > 1e-9 then years_left end as years
    from by_station
    left join wind on by_station.station = wind.station
    left join wind_in_gaps on by_station.area = wind_in_gaps.area and by_station.station = wind_in_gaps.station
),

-- With wind_from: nearest an area can have several stations. Its years are then those over which its outages with a
-- wind speed come to the sum of the stations' yearly numbers.
outages as (
    select
        by_station.area,
        first(by_station.station order by by_station.outages desc, by_station.station asc)
        filter (where by_station.station is not null) as station,
        sum(by_station.outages)::bigint as outages,
        sum(by_station.outages_with_wind)::bigint as outages_with_wind,
        case
            when min(by_station.years) = max(by_station.years) or sum(by_station.outages_with_wind) = 0
                then max(by_station.years)
            else
                sum(by_station.outages_with_wind)
                / fsum(by_station.outages_with_wind / by_station.years order by by_station.station)
        end as wind_covered_years
    from with_wind as by_station
    group by by_station.area
),

events as (
    select
        area,
        count(*) as events,
        count(*) filter (where is_chained) as chained_events
    from {{ ref('int_gridres__events') }}
    group by area
),

served as (
    select
        area,
        round(avg(customers_served))::bigint as customers_served,
        bool_and(is_utility_wide) as is_utility_wide
    from {{ ref('int_gridres__customers_served') }}
    group by area
),

place_days as (
    select
        *,
        max(covered_seconds) over (partition by local_date) - covered_seconds as lacking_seconds,
        local_date > min(local_date) filter (where covered_seconds > 0) over (partition by area)
        and local_date < max(local_date) filter (where covered_seconds > 0) over (partition by area) as is_within
    from {{ ref('int_gridres__snapshot_days') }}
),

covered as (
    select
        area,
        sum(covered_seconds) / 3600 / {{ hours_per_year() }} as years,
        sum(if(is_within, lacking_seconds, 0)) / 3600 / {{ hours_per_year() }} as lost_years
    from place_days
    group by area
),

-- The time that an area lacks, beyond what the whole utility does.
own_gaps as (
    select
        gap.area,
        fsum({{ years_within('gap', 'span.period_start_at', 'span.period_end_at') }}) as lacking,
        lacking - coalesce(max(lacking) filter (where gap.area = 'all') over (), 0) as years,
        fsum({{ years_within('gap', 'span.period_start_at', 'span.period_end_at') }})
        filter (where gap.kind = 'absent') as absent_years
    from {{ ref('int_gridres__outage_coverage') }} as gap
    cross join {{ ref('int_gridres__period') }} as span
    where not gap.is_covered
    group by gap.area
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
    span.period_years - coalesce(own_gaps.years, 0) as period_years,
    outages.wind_covered_years,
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
    end as note,
    span.period_note,
    null::varchar as area_name,
    area_wind.wind_note,
    area_wind.wind_sample_note,
    greatest(own_gaps.years - coalesce(own_gaps.absent_years, 0), 0) as lost_years
from outages
inner join events on outages.area = events.area
left join served on outages.area = served.area
left join own_gaps on outages.area = own_gaps.area
left join {{ ref('int_gridres__area_wind') }} as area_wind on outages.area = area_wind.area
left join longest_links on outages.area = longest_links.area
cross join {{ ref('int_gridres__period') }} as span
cross join {{ ref('inp_gridres__settings') }} as settings
union all by name
select
    places.area,
    places.station,
    coalesce(events.events, 0) as events,
    span.period_start_at,
    span.period_end_at,
    covered.years as period_years,
    wind.years as wind_covered_years,
    served.customers_served,
    served.is_utility_wide as customers_are_utility_wide,
    0 as chained_events,
    false as is_blocked,
    span.period_note,
    places.area_name,
    area_wind.wind_note,
    covered.lost_years
from {{ ref('int_gridres__places') }} as places
inner join covered on places.area = covered.area
left join events on places.area = events.area
left join {{ ref('int_gridres__area_wind') }} as area_wind on places.area = area_wind.area
left join wind on places.station = wind.station
left join served on places.area = served.area
cross join {{ ref('int_gridres__period') }} as span
order by area
