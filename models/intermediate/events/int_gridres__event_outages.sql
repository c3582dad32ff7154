-- One row for each outage kept, with its event.
with outages as not materialized (
    select * from {{ ref('int_gridres__outages') }}
),

by_time as (
    select * from {{ event_membership('outages', 'area') }}
)

-- With event_link_km, events of one area can start together; the first outage tells them apart.
select
    by_time.* exclude (event_started_at),
    concat_ws(
        '/',
        by_time.area,
        strftime(coalesce(by_place.event_started_at, by_time.event_started_at), '%Y-%m-%dT%H:%M:%SZ'),
        by_place.first_outage_id
    ) as event_id
from by_time
left join {{ ref('int_gridres__place_links') }} as by_place on by_time.outage_id = by_place.outage_id
