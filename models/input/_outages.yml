version: 2

models:
  - name: inp_gridres__outages
    description: One row for each outage kept, and for each valid planned one. Nothing later knows a file's format.
    columns:
      - {name: outage_id, description: "The extract's id or else the start, with ~1, ~2 and so on where it repeats."}
      - {name: incident_id, description: "The extract's id."}
      - {name: is_planned, description: "Whether it is planned work."}
      - {name: started_at, description: "The start, in UTC."}
      - {name: restored_at, description: "The restore, in UTC."}
      - {name: customers, description: "Customers out; NULL if no extract has such a column."}
      - {name: customer_seconds, description: "The sum over its rows of customers times seconds out."}
      - {name: cause, description: "The cause, as written."}
      - {name: circuit, description: "The circuit, as written."}
      - {name: customer_class, description: "The class of customers, as written."}
      - {name: area_value, description: "The cell of the column that area_by names."}
      - {name: sheet_number, description: "With source_line, the landed row of its first stage."}
      - {name: latitude, description: "Degrees north."}
      - {name: longitude, description: "Degrees east."}
      - {name: source_file, description: "The file, with the worksheet or the member of the archive."}
      - {name: source_line, description: "The line on which the row begins, as an editor counts."}
      - {name: source_rows, description: "The rows that it stands for; several where stages count as one incident."}

  - name: inp_gridres__outage_rows
    description: One row for each row read, kept or set aside.
  - name: inp_gridres__outage_cells
    description: One row for each row read, with all its cells as text.
  - name: inp_gridres__outage_files
    description: One row for each sheet of the extracts, with the names of its cells.
  - name: inp_gridres__customers_served
    description: One row for each figure of customers served that was given.
  - name: inp_gridres__settings
    description: One row, with a typed column for each setting. Lists and maps are JSON text.
