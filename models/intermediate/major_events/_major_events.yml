version: 2

models:
  - name: int_gridres__major_event_days
    config: {meta: {settings: [major_events, timezone]}}
    description: One row for each local day of a major event, with the outages that start on it and their customer hours.
    columns:
      - {name: local_date, description: "The key."}
      - {name: major_event_id, description: "The major event's first date, as text."}
  - name: int_gridres__major_event_counts
    config: {meta: {settings: [snapshots, snapshots_relation, timezone]}}
    description: One row for each major event and count of customers out in it, with the time for which that holds.
  - name: int_gridres__major_events
    config: {meta: {settings: [timezone]}}
    description: One row for each major event, with its totals and how far they rest on its three largest records.
  - name: int_gridres__major_event_parts
    description: One row for each major event, way of splitting it (split_by is area or cause) and part, with its totals and peak.

  - name: int_gridres__major_event_costs
    description: >-
      One row for each major event with an outage: what it cost the customers at the user's prices. NULL if any of its
      outages has no price.
    config: {meta: {settings: [price_year]}}
  - name: int_gridres__return_periods
    description: One row for each major event with customer hours, with its return period, or why it has none.
