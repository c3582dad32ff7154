-- One row for each of the five records that do most to hold a chained event together.
with members as (
    select
        outages.event_id,
        outages.area,
        outages.outage_id,
        outages.source_file,
        outages.source_line,
        outages.duration_seconds / 86400 as duration_days,
        {{ seconds_between('outages.started_at', 'outages.link_until_at') }} as link_seconds
    from {{ ref('int_gridres__event_outages') }} as outages
    inner join {{ ref('int_gridres__events') }} as events on outages.event_id = events.event_id
    where events.is_chained
)

select * exclude (link_seconds)
from members
qualify row_number() over (partition by event_id order by link_seconds desc, duration_days desc, outage_id asc) <= 5
