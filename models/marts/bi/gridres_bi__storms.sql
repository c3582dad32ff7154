-- One row for each major event. Its totals are sums of `interruptions`.
select
    major_event_id as storm_id,
    coalesce(name, major_event_id) as storm_name,
    first_date,
    last_date,
    worst_rank,
    leading_cause,
    highest_wind_mph
from {{ ref('gridres__major_events') }}
order by first_date
