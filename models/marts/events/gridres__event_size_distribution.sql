-- One row for each area and event size that occurred.
with counts as (
    select
        area,
        event_size,
        size_class,
        count(*) as events
    from {{ ref('gridres__events') }}
    where event_size is not null
    group by area, event_size, size_class
)

select
    area,
    event_size,
    size_class,
    events,
    events / sum(events) over (partition by area) as share_of_events,
    sum(events) over (partition by area order by event_size desc) / sum(events) over (partition by area)
        as share_at_least_this_size
from counts
order by area, event_size
