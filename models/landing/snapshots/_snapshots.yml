version: 2

models:
  - name: lnd_gridres__snapshots
    description: >-
      One row for each row of the chosen places in `snapshots`. A plain time or count is typed, and any other is text.
    config:
      meta:
        settings:
          - snapshots
          - snapshots_relation
          - snapshot_columns
          - columns
          - snapshot_places
          - snapshot_stations
          - snapshot_coordinates
          - snapshot_coordinates_relation
          - outage_encoding
          - outage_sheets
