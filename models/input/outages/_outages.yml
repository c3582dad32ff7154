version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: inp_gridres__outages
    description: >-
      One row for each outage kept, and for each valid planned one. Nothing later knows a file's format.
    config: *contract
    columns:
      - name: outage_id
        data_type: varchar
        description: The extract's id or else the start, with ~1, ~2 and so on where it repeats.
        data_tests: [unique, not_null]
      - &incident_id {name: incident_id, data_type: varchar, description: "The extract's id."}
      - {name: is_planned, data_type: boolean, description: "Whether it is planned work."}
      - name: started_at
        data_type: timestamp
        description: The start, in UTC.
        data_tests: [not_null]
      - name: restored_at
        data_type: timestamp
        description: The restore, in UTC.
        data_tests: [not_null]
      - {name: customers, data_type: bigint, description: "Customers out; NULL if no extract has such a column."}
      - {name: customer_seconds, data_type: bigint, description: "As filed, or else customers times seconds out."}
      - &cause {name: cause, data_type: varchar, description: "The cause, as written."}
      - &circuit {name: circuit, data_type: varchar, description: "The circuit, as written."}
      - &customer_class {name: customer_class, data_type: varchar, description: "The class of customers, as written."}
      - &area_value {name: area_value, data_type: varchar, description: "The cell of the column that area_by names."}
      - &latitude {name: latitude, data_type: double, description: "Degrees north."}
      - &longitude {name: longitude, data_type: double, description: "Degrees east."}
      - {name: sheet_number, data_type: integer, description: "With source_line, the landed row of its first stage."}
      - &source_file {name: source_file, data_type: varchar, description: "The file, with the worksheet or the member of the archive."}
      - &source_line {name: source_line, data_type: bigint, description: "The line on which the row begins, as an editor counts."}
      - {name: source_rows, data_type: bigint, description: "The rows that it stands for; several where stages count as one incident."}
      - name: stages
        data_type: struct(customer_class varchar, seconds bigint, customers bigint, customer_seconds bigint)[]
        description: Where it stands for several rows, what each has of its own. Otherwise NULL.

  - name: inp_gridres__outage_rows
    description: One row for each row read, kept or set aside.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [sheet_number, source_line]}}
    columns:
      - &sheet_number {name: sheet_number, data_type: integer, description: "The sheet's place in the order of reading, from 1."}
      - *source_file
      - *source_line
      - {name: reason, data_type: varchar, description: "Why it is set aside, as in rejected_rows; NULL if it is kept."}
      - {name: detail, data_type: varchar, description: "The reason as a sentence."}
      - {name: outage_id, data_type: varchar, description: "The extract's id, not yet made unique."}
      - *incident_id
      - {name: stage, data_type: varchar, description: "The stage of restoration, as written."}
      - {name: started_at, data_type: timestamp, description: "The start, in UTC."}
      - {name: restored_at, data_type: timestamp, description: "The restore, in UTC."}
      - {name: customers, data_type: bigint, description: "Customers out; 0 where the cell is blank."}
      - {name: customers_is_blank, data_type: boolean, description: "Whether the count of customers is blank."}
      - *cause
      - *circuit
      - *customer_class
      - *area_value
      - *latitude
      - *longitude
      - {name: location_fault, data_type: varchar, description: "One of swapped and unsigned (mended), or zero, projected and unreadable (dropped)."}

  - name: inp_gridres__outage_cells
    description: One row for each row read, with all its cells as text.
    config: *contract
    columns:
      - *sheet_number
      - *source_line
      - {name: cells, data_type: "varchar[]", description: "Its cells as text, without their padding."}

  - name: inp_gridres__outage_files
    description: One row for each sheet of the extracts, with the names of its cells.
    config: *contract
    columns:
      - name: sheet_number
        data_type: integer
        description: The sheet's place in the order of reading, from 1.
        data_tests: [unique, not_null]
      - *source_file
      - {name: headers, data_type: varchar, description: "The headers, as a JSON list."}
      - {name: columns, data_type: varchar, description: "The header of each role, as a JSON object."}
      - {name: positions, data_type: varchar, description: "Where each role's cell lies, counted from 1, as a JSON object."}
      - {name: has_customers, data_type: boolean, description: "Whether it has a count of customers."}
      - {name: notes, data_type: varchar, description: "What the user should confirm."}
      - {name: unread_headers, data_type: "varchar[]", description: "The columns that have no role, and that no setting names."}

  - name: inp_gridres__outage_notes
    description: One row for each thing to say of how a sheet was read.
    config: {<<: *contract, meta: {settings: [exclude]}}
    data_tests:
      - gridres_key: {arguments: {columns: [sheet_number, note_number]}}
    columns:
      - *sheet_number
      - {name: note_number, data_type: bigint, description: "Its place among the sheet's notes."}
      - *source_file
      - {name: kind, data_type: varchar, description: "One of skipped and assumed, which warn; found; and doubt, which has the columns below."}
      - {name: note, data_type: varchar, description: "The note, as sentences."}
      - {name: check_name, data_type: varchar, description: "The kind of doubt."}
      - {name: rows_affected, data_type: bigint, description: "The rows in question."}
      - {name: reading_taken, data_type: varchar, description: "As in int_gridres__doubts, without its figure."}
      - {name: other_reading, data_type: varchar, description: "As in int_gridres__doubts, without its figure."}
      - {name: outages_moved, data_type: double, description: "What the other reading would add to the outages."}
      - {name: customers_moved, data_type: double, description: "What it would add to the customers interrupted."}
      - {name: seconds_moved, data_type: double, description: "What it would add to the customer seconds."}
      - {name: to_keep, data_type: varchar, description: "The setting or edit that confirms the reading taken."}
      - {name: to_change, data_type: varchar, description: "The setting or edit that picks the other."}
      - {name: only_warns, data_type: boolean, description: "Whether the evidence is too weak to stop a run."}

  - name: inp_gridres__customers_served
    description: One row for each figure of customers served that was given.
    config: {meta: {settings: [customers_served, customers_served_relation]}}
    data_tests:
      - gridres_key: {arguments: {columns: [area, circuit, year], nullable: true}}
    columns:
      - {name: area, data_type: varchar, description: "The area, or `all` for the whole utility. A circuit may have none."}
      - {name: circuit, data_type: varchar, description: "The circuit, if the figure is one circuit's."}
      - {name: year, data_type: bigint, description: "The year; NULL for every year."}
      - {name: customers, data_type: bigint, description: "Customers served."}
      - {name: stated_total, data_type: bigint, description: "What the table's row of totals gives for this year."}
      - {name: total_line, data_type: bigint, description: "The line of that row."}
