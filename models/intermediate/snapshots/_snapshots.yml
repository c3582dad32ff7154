version: 2

models:
  - name: int_gridres__places
    config: {meta: {settings: [covered, max_station_km, not_covered, period_end, period_start, snapshot_minutes, timezone]}}
    description: One row for each place with counts of customers out, with their interval, its wind station, and each year's highest count and customers.
  - name: int_gridres__snapshots
    config:
      meta:
        settings: [max_wind_gap_minutes, not_covered, snapshot_threshold, timezone]
    description: One row for each place and count, as a step of its mended curve, with its event and wind.
  - name: int_gridres__snapshot_faults
    config: {meta: {settings: [covered, not_covered, timezone]}}
    description: One row for each dropout, bridged gap, stuck or frozen value and gap that is not covered.
  - name: int_gridres__snapshot_days
    config: {meta: {settings: [snapshots, snapshots_relation, timezone]}}
    description: One row for each place and local day, with its customer time and how much of the day is covered.
  - name: int_gridres__snapshot_checks
    description: One row for each check on counts of customers out.
