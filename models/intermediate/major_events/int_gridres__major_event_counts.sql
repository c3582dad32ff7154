{{ config(materialized='ephemeral') }}

-- One row for each major event and count of customers out in it. It takes whole every event that reaches into its days.
with midnights as (
    select distinct
        days.major_event_id,
        {{ to_utc('days.first_date::timestamp', 'settings.local_timezone') }} as from_at,
        {{ to_utc('(days.last_date + 1)::timestamp', 'settings.local_timezone') }} as to_at
    from {{ ref('int_gridres__major_event_days') }} as days
    cross join {{ ref('inp_gridres__settings') }} as settings
    where settings.has_snapshots
),

storms as (
    select
        *,
        lag(to_at) over (order by from_at) as previous_to_at,
        lead(from_at) over (order by from_at) as next_from_at
    from midnights
),

events as (
    select
        area,
        min(from_at) as started_at,
        max(to_at) as ended_at
    from {{ ref('int_gridres__snapshots') }}
    where event_id is not null
    group by area, event_id
),

-- An event that reaches into two major events passes to the second at its first midnight.
reached as (
    select
        storms.major_event_id,
        events.area,
        min(if(events.started_at < storms.previous_to_at, storms.from_at, events.started_at)) as from_at,
        max(events.ended_at) as to_at
    from storms
    inner join events on storms.from_at < events.ended_at and storms.to_at > events.started_at
    group by storms.major_event_id, events.area
),

-- From the first event's start to the last one's end, the lesser counts of its days belong to it too.
windows as (
    select
        storms.major_event_id,
        places.area,
        least(reached.from_at, greatest(storms.from_at, min(reached.from_at) over storm)) as from_at,
        greatest(reached.to_at, least(storms.to_at, max(reached.to_at) over storm)) as to_at,
        least(storms.next_from_at, span.period_end_at) as cut_at
    from storms
    cross join {{ ref('int_gridres__places') }} as places
    cross join {{ ref('int_gridres__period') }} as span
    left join reached on storms.major_event_id = reached.major_event_id and places.area = reached.area
    window storm as (partition by storms.major_event_id)
),

-- Joining by the date keeps the work in proportion to the rows. A count holds for a day and an hour at most.
dates as (
    select
        * replace (least(to_at, cut_at) as to_at),
        unnest(generate_series(from_at::date - 2, to_at::date, interval 1 day))::date as utc_date
    from windows
)

select
    dates.major_event_id,
    greatest(counts.from_at, dates.from_at) as from_at,
    least(counts.to_at, dates.to_at) as to_at,
    counts.customers_out,
    least(counts.to_at, dates.to_at) = dates.cut_at as is_cut_short
from {{ ref('int_gridres__snapshots') }} as counts
inner join dates
    on
        counts.area = dates.area and counts.from_at::date = dates.utc_date
        and counts.from_at < dates.to_at and counts.to_at > dates.from_at
