version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: gridres__data_quality
    description: >-
      One row for each check on the analysis: gaps, placeholders, chained events, the wind and its clock. `gridres
      run` adds the table `extract_checks`, with the same columns, for the checks on the rows' types and ranges.
    config: *contract
    columns:
      - name: check_name
        data_type: varchar
        description: The check, as the settings `check_thresholds` and `allow_failed_checks` name it.
        data_tests: [unique, not_null]
      - name: status
        data_type: varchar
        description: >-
          `pass`, `warn` (read the results with the message in mind) or `fail` (they cannot be trusted).
        data_tests:
          - accepted_values: {arguments: {values: [pass, warn, fail]}}
      - {name: rows_affected, data_type: bigint, description: "How many rows, months, events, readings or stations the check found at fault."}
      - {name: rows_checked, data_type: bigint, description: "How many of the same it looked at. Thresholds apply to the ratio of the two."}
      - {name: message, data_type: varchar, description: "What was found, where, and the remedy."}
