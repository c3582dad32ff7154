-- One row for each area and pair of limits tried.
-- depends_on: {{ ref('int_gridres__gate') }}
select
    area,
    event_link_hours,
    event_link_km,
    events,
    largest_event_size,
    longest_span_days,
    c_large,
    f_large,
    alpha,
    alec,
    alcri,
    saledi,
    outages,
    located_outages,
    calm_day_outages,
    calm_day_outages_in_large_events
from {{ ref('int_gridres__link_trials') }}
