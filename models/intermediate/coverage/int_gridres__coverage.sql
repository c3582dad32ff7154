-- One row for each area (and `all`) and stretch of days of the period, from outage records or from counts.
with declared as (
    {{ declared_gaps() }}
),

place_days as (
    select
        counted.area,
        counted.local_date,
        counted.covered_seconds > 0 as has_counts,
        (
            select count(*) from declared
            where
                counted.local_date between declared.first_date and declared.last_date
                and (declared.is_everywhere or list_contains(declared.areas, counted.area))
        ) > 0 as is_declared
    from {{ ref('int_gridres__snapshot_days') }} as counted
),

days as (
    select
        coalesce(place_days.area, 'all') as area,
        local_date,
        case
            when bool_or(has_counts and not is_declared) then 'covered'
            when bool_and(is_declared) then 'declared'
            else 'no_counts'
        end as kind
    from place_days
    group by local_date, rollup (place_days.area)
    having place_days.area is distinct from 'all'
),

-- Consecutive days share their date less their rank.
runs as (
    select
        *,
        local_date - (row_number() over (partition by area, kind order by local_date))::integer as run
    from days
)

select * from {{ ref('int_gridres__outage_coverage') }}
union all by name
select
    runs.area,
    min(runs.local_date) as first_date,
    max(runs.local_date) as last_date,
    {{ to_utc('min(runs.local_date)::timestamp', 'settings.local_timezone') }} as from_at,
    {{ to_utc('(max(runs.local_date) + 1)::timestamp', 'settings.local_timezone') }} as to_at,
    runs.kind = 'covered' as is_covered,
    runs.kind
from runs
cross join {{ ref('inp_gridres__settings') }} as settings
group by runs.area, runs.kind, runs.run, settings.local_timezone
