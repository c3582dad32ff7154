-- One row for each dropout, bridged gap, stuck or frozen value and gap that is not covered.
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
    union all
    select
        *,
        'frozen' as fault,
        raw_customers_out as held
    from steps
    where raw_customers_out >= 1000 and event_id is not null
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
    having case fault
        when 'dropout' then true
        when 'stuck' then ended_at >= started_at + interval 24 hour and counts >= 12
        else ended_at >= started_at + interval 3 hour and ended_at < started_at + interval 24 hour and counts >= 4
    end
),

-- The small outages before and after would have moved a true count in between.
frozen as (
    select runs.*
    from runs
    inner join steps as earlier on runs.area = earlier.area and runs.started_at = earlier.to_at
    inner join steps as later on runs.area = later.area and runs.ended_at = later.from_at
    where
        runs.fault = 'frozen' and least(earlier.customers_out, later.customers_out) > 0
        and 5 * greatest(earlier.customers_out, later.customers_out) < runs.raw_customers_out
),

-- Each stretch with no row. An edge lies before the place's first row or after its last.
holes as (
    select
        steps.area,
        steps.to_at as started_at,
        steps.next_at as ended_at,
        steps.needs_next,
        steps.from_at = places.last_at as is_edge
    from steps
    inner join places on steps.area = places.area
    where steps.next_at > steps.to_at
    union all
    select
        places.area,
        span.period_start_at as started_at,
        places.first_at as ended_at,
        false as needs_next,
        true as is_edge
    from places
    inner join span on places.first_at > span.period_start_at
),

named as (
    select
        *,
        true as is_lacking
    from ({{ declared_spans('places') }}) as lacking
    union all
    select
        *,
        false as is_lacking
    from ({{ declared_spans('places', 'covered') }}) as quiet
),

named_lists as (
    select
        area,
        list(struct_pack(from_at, to_at, is_lacking)) as spans,
        list(from_at) || list(to_at) as instants
    from named
    group by area
),

-- A hole is cut where a stretch that the settings name begins or ends.
cut as (
    select
        holes.*,
        named_lists.spans,
        list_sort(list_distinct(
            list_filter(named_lists.instants, lambda instant: instant > holes.started_at and instant < holes.ended_at)
        )) as cuts
    from holes
    left join named_lists on holes.area = named_lists.area
),

pieces as (
    select
        * exclude (started_at, ended_at, cuts),
        unnest(list_concat([started_at], cuts)) as started_at,
        unnest(list_concat(cuts, [ended_at])) as ended_at
    from cut
),

measured as not materialized (
    select
        * exclude (spans),
        {{ seconds_between('started_at', 'ended_at') }} as seconds,
        -- NULL where neither setting names the time. Where both do, not_covered holds.
        list_bool_or(list_transform(
            list_filter(spans, lambda part: started_at >= part.from_at and started_at < part.to_at),
            lambda part: part.is_lacking
        )) as is_declared,
        seconds >= 364 * 86400 or is_declared is true as is_lost
    from pieces
),

-- How silent a place usually is while it is in the feed. A year without a row is a missing file.
-- It does not count, nor do the days that not_covered names.
habits as (
    select
        places.area,
        places.writes_zeros,
        {{ seconds_between('places.first_at', 'places.last_at') }} + places.interval_seconds
        - coalesce(sum(measured.seconds) filter (where measured.is_lost), 0) as own_seconds,
        coalesce(sum(measured.seconds) filter (where not measured.is_lost), 0) < 0.1 * own_seconds
        and (places.writes_zeros or own_seconds >= 2 * 86400) as is_dense,
        count(measured.seconds) + 1 as spells,
        coalesce(quantile_disc(measured.seconds, 0.9) filter (where measured.is_declared is not true), 0)
            as long_silence_seconds
    from places
    left join measured on places.area = measured.area and not measured.is_edge
    group by places.area, places.writes_zeros, places.first_at, places.last_at, places.interval_seconds
),

gaps as (
    select measured.*
    from measured
    inner join habits on measured.area = habits.area
    where coalesce(
        measured.is_declared,
        measured.needs_next or measured.is_lost
        or (habits.is_dense and habits.writes_zeros and not measured.is_edge and measured.seconds > 3600)
        or measured.seconds > 23 * 3600 and case
            when habits.is_dense then true
            -- Spells that fell at random would all miss so long an edge less than once in 20,000 times.
            when measured.is_edge
                then
                    measured.seconds > 3 * habits.long_silence_seconds
                    and habits.spells * ln(1 + measured.seconds / habits.own_seconds) > 10
            else habits.spells > 20 and measured.seconds > 15 * habits.long_silence_seconds
        end
    )
)

select * from runs
where fault != 'frozen'
union all by name
select * from frozen
union all by name
select
    steps.area,
    'bridged' as fault,
    steps.from_at + to_seconds(steps.pace_seconds) as started_at,
    steps.to_at as ended_at,
    0 as counts,
    steps.customers_out,
    steps.customers_out * {{ seconds_between('started_at', 'ended_at') }} / 3600 as customer_hours_added
from steps
where steps.is_bridged
union all by name
select
    area,
    'gap' as fault,
    started_at,
    ended_at,
    0 as counts,
    0 as customer_hours_added
from gaps
