-- One row for each dropout, bridged gap, stuck value and gap that is not covered.
with steps as not materialized (
    select * from {{ ref('int_gridres__snapshots') }}
),

places as (
    select * from {{ ref('int_gridres__places') }}
),

span as (
    select
        period_start_at,
        period_end_at
    from {{ ref('int_gridres__period') }}
),

-- A value that holds for a day fills one of the clock's half days, which narrows the search to a few values.
steady_values as (
    select
        area,
        min(raw_customers_out) as raw_customers_out
    from steps
    group by area, epoch(from_at)::bigint // 43200
    having
        min(raw_customers_out) = max(raw_customers_out) and min(raw_customers_out) > 0
        and sum({{ seconds_between('from_at', 'to_at') }}) >= 6 * 3600
),

suspects as (
    select
        *,
        'dropout' as fault,
        0 as held
    from steps
    where customers_out != raw_customers_out
    union all
    select
        steps.*,
        'stuck' as fault,
        steps.raw_customers_out as held
    from steps
    semi join steady_values
        on steps.area = steady_values.area and steps.raw_customers_out = steady_values.raw_customers_out
),

marked as (
    select
        *,
        coalesce(from_at != lag(to_at) over (partition by area, fault, held order by from_at), true) as is_first
    from suspects
),

numbered as (
    select
        *,
        count_if(is_first) over (partition by area, fault, held order by from_at rows unbounded preceding) as run
    from marked
),

runs as (
    select
        area,
        fault,
        min(from_at) as started_at,
        max(to_at) as ended_at,
        count(*) as counts,
        min(raw_customers_out) as raw_customers_out,
        max(customers_out) as customers_out,
        sum(if(fault = 'dropout', (customers_out - raw_customers_out) * {{ seconds_between('from_at', 'to_at') }}, 0))
        / 3600 as customer_hours_added
    from numbered
    group by area, fault, held, run
    having fault = 'dropout' or (ended_at >= started_at + interval 24 hour and counts >= 12)
),

holes as (
    select
        area,
        to_at as started_at,
        next_at as ended_at,
        is_between_high
    from steps
    where next_at > to_at and (is_between_high or next_at > to_at + interval 23 hour)
    union all
    select
        places.area,
        span.period_start_at as started_at,
        places.first_at as ended_at,
        false as is_between_high
    from places
    inner join span on places.first_at > span.period_start_at + interval 23 hour
),

-- A year without a row is a missing file, or a place that joined late, and does not make a place sparse.
measured as (
    select
        holes.*,
        {{ seconds_between('holes.started_at', 'holes.ended_at') }} as seconds,
        seconds >= 364 * 86400 as is_year,
        places.counts * places.interval_seconds > 0.9 * (
            {{ seconds_between('span.period_start_at', 'span.period_end_at') }}
            - sum(if(is_year, seconds, 0)) over (partition by holes.area)
        ) as is_dense
    from holes
    inner join places on holes.area = places.area
    cross join span
)

select * from runs
union all by name
select
    steps.area,
    'bridged' as fault,
    steps.from_at + to_seconds(places.interval_seconds) as started_at,
    steps.to_at as ended_at,
    0 as counts,
    steps.customers_out,
    steps.customers_out * {{ seconds_between('started_at', 'ended_at') }} / 3600 as customer_hours_added
from steps
inner join places on steps.area = places.area
where steps.is_bridged
union all by name
select
    area,
    'gap' as fault,
    started_at,
    ended_at,
    0 as counts,
    0 as customer_hours_added
from measured
where is_between_high or is_year or is_dense
