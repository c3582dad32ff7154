version: 2

models:
  - name: lnd_gridres__given_settings
    description: One row, with the var `gridres` as YAML text.
  - name: lnd_gridres__relation
    config:
      meta:
        settings: [
          completed_projects_relation, customers_served_relation, interruption_costs_relation, inventory_relation,
          outages_relation, projects_relation, snapshots_relation, stations_relation, storms_relation, weather_relation
        ]
    description: >-
      One row for each row of each relation that a setting ending in `_relation` names. `setting` says which,
      `row_index` counts its rows from 0, and the column of the setting's name holds the row as a struct.
  - name: lnd_gridres__column_names
    description: The rows of the seed `gridres_column_names`, read from its file.
