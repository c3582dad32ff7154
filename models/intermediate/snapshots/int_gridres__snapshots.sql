-- One row for each place and count: a step of its curve, mended. Time with no step has nobody out, or is not covered.
with span as (
    select
        period_start_at,
        period_end_at
    from {{ ref('int_gridres__period') }}
),

-- One threshold for all years, so that their events can be compared. The whole utility's number says nothing of a part.
served as (
    select
        area,
        round(avg(customers_served))::bigint as customers
    from {{ ref('int_gridres__customers_served') }}
    where not is_utility_wide or (select count(*) from {{ ref('int_gridres__places') }}) = 1
    group by area
),

places as (
    select
        places.area,
        places.station,
        places.interval_seconds,
        places.has_one_interval,
        places.writes_zeros,
        coalesce(settings.snapshot_threshold, {{ default_threshold('served.customers') }}) as threshold_customers
    from {{ ref('int_gridres__places') }} as places
    cross join {{ ref('inp_gridres__settings') }} as settings
    left join served on places.area = served.area
),

declared as (
    {{ declared_spans('places') }}
),

-- Of several counts at one instant, the last file's stands, and the highest within it.
counts as (
    select
        snapshots.area,
        snapshots.observed_at,
        arg_max(snapshots.customers_out, (snapshots.file_number, snapshots.customers_out)) as raw_customers_out,
        min(snapshots.customers_out) != max(snapshots.customers_out) as is_disputed,
        is_disputed and min(snapshots.file_number) = max(snapshots.file_number) as is_split
    from {{ ref('inp_gridres__snapshots') }} as snapshots
    cross join span
    where
        snapshots.customers_out is not null
        and snapshots.observed_at >= span.period_start_at and snapshots.observed_at < span.period_end_at
        and not {{ is_taken_in('snapshots', 'declared') }}
    group by snapshots.area, snapshots.observed_at
),

paired as materialized (
    select
        *,
        lead(observed_at) over by_time as next_at,
        lead(raw_customers_out) over by_time as next_raw
    from counts
    window by_time as (partition by area order by observed_at)
),

-- Four like waits in a row set the interval, until four others do.
steady as (
    select
        paired.area,
        paired.observed_at,
        {{ seconds_between('paired.observed_at', 'paired.next_at') }} as wait,
        case
            when
                count(wait) over ahead = 4 and max(wait) over ahead <= least(1.1 * min(wait) over ahead, 86400)
                and wait >= 60
                then 60 * round(avg(wait) over ahead / 60)::bigint
        end as seconds
    from paired
    inner join places on paired.area = places.area and not places.has_one_interval
    window ahead as (partition by paired.area order by paired.observed_at rows between current row and 3 following)
),

paces as (
    select
        area,
        observed_at,
        coalesce(
            last_value(seconds ignore nulls) over (partition by area order by observed_at),
            arg_min(seconds, observed_at) over (partition by area)
        ) as seconds
    from steady
),

-- Below 1,000 customers a lull between two outages is real.
-- Joining by the hour keeps the work in proportion to the rows.
falls as (
    select
        paired.area,
        paired.next_at as fell_at,
        paired.raw_customers_out as before,
        date_trunc('hour', paired.next_at) + to_hours(unnest([0, 1])) as clock_hour
    from paired
    inner join places on paired.area = places.area
    where
        paired.raw_customers_out > places.threshold_customers and paired.raw_customers_out >= 1000
        and 5 * paired.next_raw < paired.raw_customers_out
        and paired.next_at <= paired.observed_at + to_seconds(places.interval_seconds + 3600)
),

after_falls as (
    select
        falls.*,
        paired.observed_at,
        paired.raw_customers_out,
        5 * paired.raw_customers_out >= 4 * falls.before as has_regained
    from falls
    inner join paired on falls.area = paired.area and falls.clock_hour = date_trunc('hour', paired.observed_at)
    where paired.observed_at between falls.fell_at and falls.fell_at + interval 1 hour
),

in_dropouts as (
    select
        area,
        observed_at,
        least(before, arg_min(raw_customers_out, observed_at) filter (where has_regained) over by_fall) as fill
    from after_falls
    window by_fall as (partition by area, fell_at)
    qualify observed_at < min(observed_at) filter (where has_regained) over by_fall
),

fills as (
    select
        area,
        observed_at,
        max(fill) as fill
    from in_dropouts
    group by area, observed_at
),

-- No count holds into the days that not_covered names.
cuts as (
    select
        area,
        list(from_at) as instants
    from declared
    group by area
),

-- A count that comes a little late, as a polled map's do, leaves no row missing.
steps as not materialized (
    select
        paired.area,
        paired.observed_at as from_at,
        paired.raw_customers_out,
        paired.is_disputed,
        coalesce(paces.seconds, places.interval_seconds) as pace_seconds,
        places.station,
        places.threshold_customers,
        coalesce(fills.fill, paired.raw_customers_out) as customers_out,
        coalesce(paired.next_at, span.period_end_at) as next_at,
        {{ seconds_between('paired.observed_at', 'paired.next_at') }} - pace_seconds as missing_seconds,
        paired.is_split or coalesce(
            paired.next_at < paired.observed_at + interval 1 minute and pace_seconds >= 300
            and paired.next_raw != paired.raw_customers_out, false
        ) as is_split,
        -- Whether rows that are missing after this one are unknown, and not zeros.
        paired.next_at is not null and (
            (places.writes_zeros and customers_out > 0)
            or least(customers_out, coalesce(next_fills.fill, paired.next_raw)) > places.threshold_customers
        ) as needs_next,
        coalesce(2 * missing_seconds < pace_seconds, false) as is_on_time,
        not is_on_time and needs_next and missing_seconds <= 3600 as is_bridged,
        least(
            case
                when is_on_time or is_bridged then paired.next_at
                else least(paired.observed_at + to_seconds(pace_seconds), span.period_end_at)
            end,
            list_min(list_filter(cuts.instants, lambda instant: instant > paired.observed_at))
        ) as to_at
    from paired
    inner join places on paired.area = places.area
    left join cuts on paired.area = cuts.area
    left join paces on paired.area = paces.area and paired.observed_at = paces.observed_at
    left join fills on paired.area = fills.area and paired.observed_at = fills.observed_at
    left join fills as next_fills on paired.area = next_fills.area and paired.next_at = next_fills.observed_at
    cross join span
),

runs as (
    select * from {{ runs_above_threshold('steps') }}
),

-- All places are counted at the same instants, so a station's wind is found once for each.
station_instants as (
    select distinct
        places.station,
        paired.observed_at as instant_at
    from paired
    inner join places on paired.area = places.area and places.station is not null
),

winds as (
    select * from {{ with_wind_at('station_instants') }}
)

select
    steps.area,
    steps.from_at,
    steps.to_at,
    steps.customers_out,
    steps.raw_customers_out,
    runs.event_id,
    winds.wind_mph,
    steps.threshold_customers,
    steps.next_at,
    steps.pace_seconds,
    steps.needs_next,
    steps.is_bridged,
    steps.is_disputed,
    steps.is_split
from steps
left join runs on steps.area = runs.area and steps.from_at = runs.from_at
left join winds on steps.station = winds.station and steps.from_at = winds.instant_at
