version: 2

models:
  - name: stg_gridres__outage_cells
    description: One row for each row read, with the cell of each role and all that can be told from that row alone.
    columns:
      - {name: sheet_number, description: "The sheet's place in the order of reading, from 1."}
      - {name: source_line, description: "The line on which the row begins, as an editor counts."}
      - {name: shape_fault, description: "Why the row is no record, such as total_row."}
      - {name: incident_id, description: "The extract's id."}
      - {name: stage, description: "The stage of restoration, as written."}
      - {name: start_text, description: "The start as written, its date and time joined."}
      - {name: start_time, description: "Its readings, as the macro written_time gives them."}
      - {name: restore_text, description: "The restore as written, its date and time joined."}
      - {name: restore_time, description: "Its readings, as the macro written_time gives them."}
      - {name: duration_text, description: "The duration, as written."}
      - {name: customers_text, description: "The count of customers, as written."}
      - {name: customer_minutes_text, description: "The filed customer time, as written."}
      - {name: stated_duration_text, description: "A duration beside a restore, as written."}
      - {name: status, description: "The status, as written."}
      - {name: status_kind, description: "What it means: cancelled, open, closed or other."}
      - {name: typed_duration, description: "The duration, where it was landed as a number."}
      - {name: typed_customers, description: "The count of customers, where it was landed as a number."}
      - {name: latitude, description: "The number under latitude, not yet checked."}
      - {name: longitude, description: "The number under longitude, not yet checked."}
      - {name: has_location, description: "Whether either of those cells is filled."}
      - {name: has_decimal_comma, description: "Whether the latitude has a decimal comma."}
      - {name: cause, description: "The cause, as written."}
      - {name: circuit, description: "The circuit, as written."}
      - {name: customer_class, description: "The class of customers, as written."}
      - {name: planned_text, description: "The cell of the planned column."}
      - {name: area_value, description: "The cell of the column that area_by names."}
      - {name: exclude_values, description: "The cells that the setting exclude looks at, as a JSON object."}

  - name: stg_gridres__outage_evidence
    config: {meta: {settings: [outage_timezone, timezone]}}
    description: One row for each sheet, with what its rows show of how it writes dates and numbers. Not stored.

  - name: stg_gridres__outage_conventions
    config: {meta: {settings: [date_order, decimal_mark, duration_unit, outage_timezone, timezone]}}
    description: >-
      One row for each sheet, with its clock, order of dates and decimal marks. What is left open stops the build. Not
      stored.

  - name: stg_gridres__outage_values
    description: One row for each row read, with its values as the conventions of its sheet give them.
    columns:
      - {name: sheet_number, description: "The sheet's place in the order of reading, from 1."}
      - {name: source_file, description: "The file, with the worksheet or the member of the archive."}
      - {name: source_line, description: "The line on which the row begins, as an editor counts."}
      - {name: shape_fault, description: "Why the row is no record, such as total_row."}
      - {name: incident_id, description: "The extract's id."}
      - {name: stage, description: "The stage of restoration, as written."}
      - {name: started_at, description: "The start, in UTC."}
      - {name: restored_at, description: "The restore, in UTC."}
      - {name: customers, description: "Customers out; 0 where the cell is blank."}
      - {name: customers_is_blank, description: "Whether the count of customers is blank."}
      - {name: cause, description: "The cause, as written."}
      - {name: circuit, description: "The circuit, as written."}
      - {name: customer_class, description: "The class of customers, as written."}
      - {name: latitude, description: "Degrees north."}
      - {name: longitude, description: "Degrees east."}
      - name: location_fault
        description: "One of swapped and unsigned (mended), or zero, projected and unreadable (dropped)."
      - {name: planned_text, description: "The cell of the planned column."}
      - {name: planned_kind, description: "How to take the planned column: flag, inverse_flag or text."}
      - {name: area_value, description: "The cell of the column that area_by names."}
      - {name: exclude_values, description: "The cells that the setting exclude looks at, as a JSON object."}
      - {name: filed_seconds, description: "The customer time that the row gives itself."}
      - {name: duration_disagrees, description: "Whether a stated duration differs from the times."}
      - {name: stated_seconds, description: "That duration, where it differs and its unit is known."}
      - {name: is_off_by_clock_change, description: "Whether it differs by just a change of the clock."}
      - {name: status, description: "The status, as written."}
      - {name: status_kind, description: "What it means: cancelled, open, closed or other."}
      - {name: date_order, description: "The sheet's order of month and day."}
      - {name: value_fault, description: "The first value that is missing or unreadable, such as missing_start."}
      - {name: faulty_text, description: "That value, as written."}

  - name: stg_gridres__outage_siblings
    config: {meta: {settings: [date_order, rows_are]}}
    description: One row for each row that shares its id with another, in any sheet.
    columns:
      - {name: sheet_number, description: "The sheet's place in the order of reading, from 1."}
      - {name: source_file, description: "The file, with the worksheet or the member of the archive."}
      - {name: source_line, description: "The line on which the row begins, as an editor counts."}
      - {name: shared_id, description: "The id without its leading zeros, or what stands for one."}
      - {name: first_line, description: "The first line of its outage in its sheet."}
      - {name: is_copy, description: "Whether an earlier row of its sheet has the same cells."}
      - {name: revision, description: "The revision as a number, higher for a later one."}
      - {name: stage, description: "The stage of restoration, as written."}
      - {name: started_at, description: "The start, in UTC."}
      - {name: restored_at, description: "The restore, in UTC."}
      - {name: customers, description: "Customers, as written."}
      - {name: filed_seconds, description: "The customer time that the row gives itself."}
      - {name: district, description: "The district, in lower case."}
      - {name: circuit, description: "The circuit, in lower case."}
      - {name: latitude, description: "Degrees north."}
      - {name: longitude, description: "Degrees east."}
      - {name: is_final, description: "Whether the record is closed or cancelled."}

  - name: stg_gridres__outage_grain
    config: {meta: {settings: [rows_are]}}
    description: One row for each sheet, with what its rows are. What is left open, and matters, stops the build.
    columns:
      - {name: sheet_number, description: "The sheet's place in the order of reading, from 1."}
      - {name: rows_are, description: "What several rows of one id are, as in the setting rows_are."}
      - {name: is_given, description: "Whether the setting says so."}
      - {name: has_revisions, description: "Whether earlier revisions are set aside."}
      - {name: other_reading, description: "Another value that the rows allow, and that would change customer hours by over 1%."}
      - {name: looks_like_snapshots, description: "Whether the rows may be counts over time."}
      - {name: outages_of_several_rows, description: "How many of its outages have several different rows."}
      - {name: example_line, description: "The first line of one."}
      - {name: has_filed_minutes, description: "Whether some row gives its own customer time."}
      - {name: repeats_filed_minutes, description: "Whether each row gives its whole outage's customer time."}
      - {name: first_restored_at, description: "Its earliest restore."}
      - {name: last_restored_at, description: "Its latest restore."}

  - name: stg_gridres__outage_versions
    description: One row for each row that a later version of its outage replaces. Not stored.

  - name: stg_gridres__outage_repeats
    description: >-
      One row for each row that another stands for, or whose customers are read together with its outage's other rows.
      Not stored.

  - name: stg_gridres__planned_labels
    config: {meta: {settings: [planned_words]}}
    description: One row for each cause or flag that says whether work is planned. Not stored.

  - name: stg_gridres__outage_rows
    config: {meta: {settings: [max_outage_days, min_outage_minutes, not_covered, period_end, period_start, rows_are, timezone]}}
    description: One row for each row read, kept or set aside.
    columns:
      - {name: sheet_number, description: "The sheet's place in the order of reading, from 1."}
      - {name: source_file, description: "The file, with the worksheet or the member of the archive."}
      - {name: source_line, description: "The line on which the row begins, as an editor counts."}
      - {name: reason, description: "Why it is set aside, as in rejected_rows; NULL if it is kept."}
      - {name: detail, description: "The reason as a sentence."}
      - {name: is_valid, description: "Whether it is kept, or set aside only for being planned."}
      - {name: outage_id, description: "The extract's id, not yet made unique."}
      - {name: incident_id, description: "The extract's id."}
      - {name: stage, description: "The stage of restoration, as written."}
      - {name: started_at, description: "The start, in UTC."}
      - {name: restored_at, description: "The restore, in UTC."}
      - {name: customers, description: "Customers out; 0 where the cell is blank."}
      - {name: customers_is_blank, description: "Whether the count of customers is blank."}
      - {name: cause, description: "The cause, as written."}
      - {name: circuit, description: "The circuit, as written."}
      - {name: customer_class, description: "The class of customers, as written."}
      - {name: latitude, description: "Degrees north."}
      - {name: longitude, description: "Degrees east."}
      - name: location_fault
        description: "One of swapped and unsigned (mended), or zero, projected and unreadable (dropped)."
      - {name: customer_seconds, description: "As filed, or else customers times seconds out."}
      - {name: filed_seconds, description: "The customer time that the row gives itself."}
      - {name: duration_disagrees, description: "Whether a stated duration differs from the times."}
      - {name: stated_seconds, description: "That duration, where it differs and its unit is known."}
      - {name: is_off_by_clock_change, description: "Whether it differs by just a change of the clock."}
      - {name: status, description: "The status, as written."}
      - {name: status_kind, description: "What it means: cancelled, open, closed or other."}
      - {name: planned_text, description: "The cell of the planned column."}
      - {name: planned_is_known, description: "Whether that cell holds a known word."}
      - {name: is_part, description: "Whether rows with its id and times form one outage."}
      - {name: is_planned, description: "Whether it is planned work."}
      - {name: area_value, description: "The cell of the column that area_by names."}

  - name: stg_gridres__outage_ids
    config: {meta: {settings: [exclude, outage_unit]}}
    description: One row for each valid row whose id repeats or is named in `exclude`, with the id of its outage.

  - name: stg_gridres__column_doubts
    config: {meta: {settings: [columns, outage_timezone, timezone]}}
    description: One row for each column that is not read, but holds something that would change the record.

  - name: stg_gridres__row_doubts
    config: {meta: {settings: [columns, planned_words]}}
    description: One row for each sheet and each doubt that the cells which are read raise.

unit_tests:
  - name: gridres_outages_across_the_clock_changes
    description: New York went from UTC-5 to UTC-4 at 02:00 on 12 March 2023, and back at 02:00 on 5 November.
    model: stg_gridres__outage_values
    given:
      - input: ref('stg_gridres__outage_conventions')
        format: sql
        rows: |
          select
              1 as sheet_number, 'a.csv' as source_file, 'America/New_York' as zone, 'America' as continent,
              'mdy' as date_order, '.' as customers_decimal_mark, '.' as duration_decimal_mark, 60 as unit_seconds,
              0 as usual_latitude, 0 as usual_longitude, false as start_is_utc, false as restore_is_utc,
              'flag' as planned_kind, false as shares_date, true as has_duration_unit, 60 as filed_unit_seconds,
              false as has_mean_duration, '.' as filed_mark
      - input: ref('stg_gridres__outage_cells')
        format: sql
        rows: |
          select
              1 as sheet_number, incident_id, start_text, restore_text, duration_text,
              {mdy: start_text::timestamp, dmy: null, ymd: null, offset_minutes: null::int} as start_time,
              {mdy: restore_text::timestamp, dmy: null, ymd: null, offset_minutes: null::int} as restore_time,
              2 as source_line, false as has_location, null::double as latitude, null::double as longitude,
              null::text as shape_fault, null::text as stage, null::text as customers_text, null::text as cause,
              null::text as circuit, null::text as customer_class, null::text as planned_text,
              null::text as area_value, null::text as exclude_values, null::text as customer_minutes_text,
              null::text as stated_duration_text, null::text as status, null::text as status_kind,
              null::double as typed_duration, null::double as typed_customers
          from (values
              ('20 minutes in autumn', '2023-11-05 01:50', '2023-11-05 01:10', null),
              ('3 hours in autumn', '2023-11-05 00:30', '2023-11-05 02:30', null),
              ('20 minutes in spring', '2023-03-12 01:50', '2023-03-12 03:10', null),
              ('a duration of 2 hours', '2023-11-05 00:30', null, '120')
          ) as spans (incident_id, start_text, restore_text, duration_text)
    expect:
      format: csv
      rows: |
        incident_id,started_at,restored_at
        20 minutes in autumn,2023-11-05 05:50:00,2023-11-05 06:10:00
        3 hours in autumn,2023-11-05 04:30:00,2023-11-05 07:30:00
        20 minutes in spring,2023-03-12 06:50:00,2023-03-12 07:10:00
        a duration of 2 hours,2023-11-05 04:30:00,2023-11-05 06:30:00
