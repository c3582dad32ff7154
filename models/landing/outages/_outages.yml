version: 2

models:
  - name: lnd_gridres__outage_files
    config:
      meta:
        settings: [outages, outage_sheets, outage_encoding, columns, outage_timezone, duration_unit, method, area_by, exclude,
          keep_columns, timezone, snapshots, snapshots_relation]
    description: >-
      One row for each sheet of the extracts, with where each value lies in its rows. Positions count from 1.
    columns:
      - {name: sheet_number, description: "The sheet's place in the order of reading, from 1."}
      - {name: source_file, description: "The file, with the worksheet or the member of the archive."}
      - {name: headers, description: "The headers, as a JSON list."}
      - {name: columns, description: "The header of each role, as a JSON object."}
      - {name: header_line, description: "The header's line; NULL for a sheet that was skipped."}
      - {name: notes, description: "What the user should confirm."}
      - {name: usual_width, description: "The number of cells in a whole row."}
      - {name: id_position, description: "The column with the role id."}
      - {name: stage_position, description: "The column with the role stage."}
      - {name: start_position, description: "The column with the role start."}
      - {name: restore_position, description: "The column with the role restore."}
      - {name: duration_position, description: "The column with the role duration."}
      - {name: customers_position, description: "The column with the role customers."}
      - {name: latitude_position, description: "The column with the role latitude."}
      - {name: longitude_position, description: "The column with the role longitude."}
      - {name: cause_position, description: "The column with the role cause."}
      - {name: circuit_position, description: "The column with the role circuit."}
      - {name: customer_class_position, description: "The column with the role customer_class."}
      - {name: planned_position, description: "The column with the role planned."}
      - {name: customer_minutes_position, description: "The column with the role customer_minutes."}
      - {name: revision_position, description: "The column with the role revision."}
      - {name: status_position, description: "The column with the role status."}
      - {name: location_position, description: "The column with the role location."}
      - {name: start_clock_position, description: "The start's time of day, where it has its own column."}
      - {name: restore_clock_position, description: "The restore's time of day, where it has its own column."}
      - {name: area_position, description: "The column that area_by names, or else the likeliest column of districts."}
      - {name: stated_duration_position, description: "A duration beside a restore, which is compared with the times."}
      - {name: district_position, description: "A column that tells whose numbering an id follows."}
      - {name: exclude_positions, description: "The columns that the setting exclude names, by name."}
      - {name: shared_positions, description: "The columns with no role that every sheet has, in one order."}
      - {name: start_is_utc, description: "Whether a start with no offset is in UTC."}
      - {name: restore_is_utc, description: "Whether a restore with no offset is in UTC."}
      - {name: duration_unit, description: "The unit of durations, from the header or the setting."}
      - {name: planned_kind, description: "How to take the planned column: flag, inverse_flag or text."}
      - {name: customer_minutes_unit, description: "The unit of the filed customer time."}
      - {name: counts_are, description: "What the column of customers says of itself: restored, remaining, total, merged or meters."}
      - {name: revision_kind, description: "Whether a revision marks a version, or is only the time of a change."}
      - {name: status_is_flag, description: "Whether a yes in the status column means cancelled."}
      - {name: longitude_is_first, description: "Whether the location's header puts the longitude first."}
      - {name: own_zones, description: "The abbreviations of the territory's clock, with their minutes ahead of UTC."}
      - {name: unread_columns, description: "The header, position and words of each column that nothing reads."}

  - name: lnd_gridres__outage_rows
    config:
      meta:
        settings: [outages, outage_sheets, outage_encoding, columns, snapshots, snapshots_relation]
    description: One row for each row below a header that is not empty.
    columns:
      - {name: sheet_number, description: "The sheet's place in the order of reading, from 1."}
      - {name: source_line, description: "The line on which the row begins, as an editor counts."}
      - {name: cells, description: "Its cells as text, without their padding."}
      - {name: typed_start, description: "The start, where a table holds it as a timestamp."}
      - {name: typed_restore, description: "The restore, where a table holds it as a timestamp."}
      - {name: typed_duration, description: "The duration, where a table holds it as a number."}
      - {name: typed_customers, description: "The customers, where a table holds it as a number."}
      - {name: typed_latitude, description: "The latitude, where a table holds it as a number."}
      - {name: typed_longitude, description: "The longitude, where a table holds it as a number."}
      - {name: is_cut_off, description: "True for a last row that stops short."}
