version: 2

models:
  - name: inp_gridres__settings
    description: >-
      One row, with a typed column for each setting after defaults and validation. Lists and maps are JSON text. Every
      layer reads it.
    columns:
      - name: settings_json
        description: All the settings as JSON. The manual describes the other columns.
        data_tests: [unique, not_null]
