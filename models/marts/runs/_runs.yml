version: 2

models:
  - name: gridres__runs
    description: One row, for the build that made this warehouse.
    config: {meta: {settings: [all]}}
    columns:
      - name: built_at
        description: When it ran, in UTC.
        data_tests: [unique, not_null]
      - {name: version, description: "The release of grid_resilience."}
      - {name: format_version, description: "The version of the warehouse's format."}
      - {name: dbt_version, description: "The release of dbt-core."}
      - {name: duckdb_version, description: "The release of DuckDB."}
      - {name: python_version, description: "The release of Python."}
      - {name: settings, description: "Every setting, defaults and choices included, as JSON text."}
      - {name: inputs, description: "Each input's name, size and SHA-256, as JSON text. run_inputs has them as rows."}
      - {name: is_synthetic, description: "Whether the settings mark the data as synthetic."}
      - name: is_finished
        description: False while dbt is replacing the marts, and after a run that did not finish. They may then be of two builds.
      - {name: rows_read, description: "Rows of the outage extract."}
      - {name: rows_kept, description: "Those that are in outages."}
      - {name: rows_set_aside, description: "Those that are in rejected_rows."}

  - name: gridres__run_inputs
    config: {meta: {settings: [all]}}
    description: One row for each file or relation that the build read, and each setting that names it.
    data_tests:
      - gridres_key: {arguments: {columns: [kind, file]}}
    columns:
      - {name: kind, description: "The setting, such as outages, weather or projects."}
      - {name: file, description: "The file's full path, or the relation's name."}
      - {name: size_bytes, description: "Its size; for a relation, that of its rows as JSON."}
      - {name: sha256, description: "The SHA-256 of its bytes, in hex. A relation's digest is of its columns and rows, in whatever order the rows come."}
