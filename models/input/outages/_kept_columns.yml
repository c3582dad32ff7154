version: 2

models:
  - name: inp_gridres__kept_columns
    description: One row for each outage, with a column for each name in `keep_columns`. Empty without that setting.
    config:
      meta:
        settings: [keep_columns]
    columns:
      - {name: outage_id, description: "The outage, as in inp_gridres__outages."}
