-- One row for each area (and `all`) and cost that one of its events had.
{% set is_split = "(select count(*) from " ~ ref('gridres__risk') ~ " where area = 'all') = 0" %}

with indices as (
    select * from {{ ref('gridres__risk') }}
    union all
    select * from {{ ref('gridres__utility_risk') }}
    where {{ is_split }}
),

events as (
    select
        area,
        cost_per_customer,
        total_cost
    from {{ ref('gridres__events') }}
    union all
    select
        area,
        cost_per_customer,
        total_cost
    from {{ ref('int_gridres__utility_events') }}
    where {{ is_split }}
),

risk as (
    select
        area,
        events,
        p_large,
        alpha,
        c_large is not null as is_per_customer,
        coalesce(c_large, c_large_total) as threshold
    from indices
    where large_cost_events is not null
),

-- Without the customers served, total costs give the same curve.
costs as (
    select
        events.area,
        case when risk.is_per_customer then events.cost_per_customer else events.total_cost end as event_cost,
        max(events.total_cost) as total_cost,
        count(*) as events_at_cost
    from events
    inner join risk on events.area = risk.area
    group by events.area, event_cost
),

ranked as (
    select
        *,
        (sum(events_at_cost) over (partition by area order by event_cost desc))::bigint as events_at_or_above
    from costs
)

select
    ranked.area,
    case when risk.is_per_customer then ranked.event_cost end as cost_per_customer,
    ranked.total_cost,
    ranked.events_at_or_above,
    (ranked.events_at_or_above - ranked.events_at_cost) / risk.events as share_above,
    ranked.events_at_or_above / risk.events as share_at_or_above,
    ranked.event_cost >= risk.threshold as is_large,
    case when is_large then risk.p_large * pow(ranked.event_cost / risk.threshold, -risk.alpha) end as fitted_share
from ranked
inner join risk on ranked.area = risk.area
order by ranked.area, ranked.event_cost
