-- One row for each station and whole speed: the exact time for which the wind rounded to that speed.
-- Further rows, which name an area, hold the part of that time that lies in the area's own gaps.
with whole as (
    {{ covered_spans() }}
),

area_stations as (
    select distinct
        area,
        station
    from {{ ref('int_gridres__located_outages') }}
    where area != 'all'
),

stations as (
    select distinct station from {{ ref('int_gridres__wind_segments') }}
),

spans as (
    select * from whole
    cross join stations
    union all by name
    select
        gap.area,
        gap.kind = 'absent' as is_absent,
        area_stations.station,
        greatest(gap.from_at, whole.period_start_at) as period_start_at,
        least(gap.to_at, whole.period_end_at) as period_end_at
    from {{ ref('int_gridres__outage_coverage') }} as gap
    inner join area_stations on gap.area = area_stations.area
    inner join whole on gap.from_at < whole.period_end_at and gap.to_at > whole.period_start_at
    where not gap.is_covered
),

segments as (
    select
        wind.*,
        to_seconds(settings.max_wind_gap_minutes * 60) as reach,
        wind.to_at > wind.from_at + 2 * reach as has_gap
    from {{ ref('int_gridres__wind_segments') }} as wind
    cross join {{ ref('inp_gridres__settings') }} as settings
),

-- Across a gap, only the time within reach of the reading at either end is covered.
covered as (
    select
        segments.*,
        span.area,
        span.is_absent,
        greatest(case when ends.is_far then segments.to_at - segments.reach end, segments.from_at, span.period_start_at)
            as begin_at,
        least(
            case when segments.has_gap and not ends.is_far then segments.from_at + segments.reach end,
            segments.to_at,
            span.period_end_at
        ) as end_at
    from segments
    inner join (values (false), (true)) as ends (is_far) on segments.has_gap or not ends.is_far
    inner join spans as span
        on
            segments.station = span.station
            and segments.to_at >= span.period_start_at and segments.from_at <= span.period_end_at
),

pieces as (
    select
        covered.station,
        covered.area,
        covered.is_absent,
        (epoch(covered.end_at) - epoch(covered.begin_at)) / 3600 as hours,
        least({{ wind_at('covered', 'covered.begin_at') }}, {{ wind_at('covered', 'covered.end_at') }}) as low_mph,
        greatest({{ wind_at('covered', 'covered.begin_at') }}, {{ wind_at('covered', 'covered.end_at') }}) as high_mph
    from covered
    where covered.end_at > covered.begin_at
),

crossed as (
    select
        *,
        {{ whole_mph('low_mph') }} as lowest,
        {{ whole_mph('high_mph') }} as highest,
        unnest(generate_series(lowest, highest))::integer as wind_mph
    from pieces
),

-- A piece is cut at the half-integer speeds, and shares its time by the range of speed in each part.
shared as (
    select
        station,
        area,
        is_absent,
        wind_mph,
        case
            when lowest = highest then hours
            else hours * (least(high_mph, wind_mph + 0.5) - greatest(low_mph, wind_mph - 0.5)) / (high_mph - low_mph)
        end as hours
    from crossed
)

select
    station,
    area,
    is_absent,
    wind_mph,
    fsum(hours) as exposure_hours
from shared
where hours > 1e-9
group by station, area, is_absent, wind_mph
