{{ config(materialized='ephemeral') }}

-- One row for each area with a station: why its wind gives no results, or no yearly ones. An area with several
-- stations loses them when the stations at fault hold over 5% of its outages.
with area_stations as (
    select
        area,
        station,
        count(*) as weight
    from {{ ref('int_gridres__outages') }}
    where station is not null
    group by area, station
    union all
    select
        area,
        station,
        1 as weight
    from {{ ref('int_gridres__places') }}
    where station is not null
),

doubted as (
    select
        station,
        string_agg(note, ' ' order by note) as note
    from {{ ref('int_gridres__wind_faults') }}
    where note is not null
    group by station
)

select
    area_stations.area,
    case
        when 20 * sum(area_stations.weight) filter (where doubted.note is not null) > sum(area_stations.weight)
            then arg_max(doubted.note, (area_stations.weight, area_stations.station))
    end as wind_note,
    case
        when 20 * sum(area_stations.weight) filter (where samples.seen is not null) > sum(area_stations.weight)
            then
                arg_max(samples.seen, (area_stations.weight, area_stations.station))
                || ' Yearly benefits with wind_only need wind for the rest, or a period that the wind covers.'
    end as wind_sample_note
from area_stations
left join doubted on area_stations.station = doubted.station
left join {{ ref('int_gridres__wind_samples') }} as samples
    on area_stations.station = samples.station and samples.is_left_out
group by area_stations.area
