-- One row for each lever and event that is large in cost.
with cuts as (
    select
        scenario as lever,
        unnest(of_lever_event)  -- noqa: AL03
    from {{ ref('int_gridres__reruns') }}
    where of_lever_event is not null
)

select
    cuts.lever,
    events.event_id,
    events.area,
    events.cost_per_customer,
    events.total_cost,
    cuts.cost_cut_percent
from cuts
inner join {{ ref('gridres__events') }} as events on cuts.event_id = events.event_id
order by cuts.lever, events.event_id
