version: 2

models:
  - name: int_gridres__flagged_outages
    config: {meta: {settings: [cost_per_customer_hour, timezone]}}
    description: One row for each outage kept, with what the variations of `sensitivity` need.
  - name: int_gridres__relinked_outages
    config: {meta: {settings: [allow_chained_events, event_link_hours, event_link_km]}}
    description: >-
      One row for each outage kept, with the first outage of its event in the whole utility, and the number of its event
      under each variation, in its area and in the utility. It is -1 where the variation leaves the outage out, and
      -2 where the outage starts so late in its event as to chain it.
  - name: int_gridres__variations
    config: {meta: {settings: [c_large, event_link_hours, event_link_km, large_event_size]}}
    description: One row for each risk index, area (and `all`) and variation.
  - name: int_gridres__utility_events
    config: {meta: {settings: [
      cost_per_customer_hour, event_link_km, large_event_size, medium_event_size, snapshot_threshold, timezone
    ]}}
    description: "One row for each event of the whole utility: those that `area_by: none` would form."
  - name: int_gridres__utility
    config: {meta: {settings: [allow_chained_events]}}
    description: >
      One row, with what `areas` would hold under `area_by: none`. `record_years` is the time in which any area is
      covered. `period_years`, which yearly rates are divided by, is less where an area has lost time.
