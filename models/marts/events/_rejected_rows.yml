version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: gridres__rejected_rows
    description: >-
      One row for each row of the outage extracts that was set aside. With the rows kept, these are all the rows below
      the headers that are not empty.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [source_file, source_line]}}
    columns:
      - {name: source_file, data_type: varchar, description: "The file, with the worksheet or the member of the archive where it has several."}
      - {name: source_line, data_type: bigint, description: "The line on which the row begins, as an editor or a spreadsheet counts."}
      - {name: reason, data_type: varchar, description: "The first that applies of total_row, wrong_cell_count, cut_off, repeated_header, not_a_record, superseded, duplicate, restated, excluded, cancelled, outside_period, planned, missing_start, unreadable_start, missing_restore, unreadable_restore, negative_customers, unreadable_customers, restore_before_start, too_short, stale, stray_start and unreadable_planned. What the setting not_covered leaves out is not_covered."}
      - {name: detail, data_type: varchar, description: "The reason as a sentence, with the value or the other row behind it."}
      - {name: incident_id, data_type: varchar, description: "The extract's id for the row."}
      - {name: started_at, data_type: timestamp, description: "The start in UTC, where it could be read."}
      - {name: restored_at, data_type: timestamp, description: "The restore in UTC, where it could be read."}
      - {name: customers, data_type: bigint, description: "The count of customers, where it could be read."}
      - {name: cause, data_type: varchar, description: "The cause as the extract writes it."}
      - {name: raw_row, data_type: varchar, description: "The row as read, every cell without its padding, written as one line of CSV."}
