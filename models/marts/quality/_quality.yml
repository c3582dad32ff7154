version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: gridres__data_quality
    description: >-
      One row for each check on the analysis: gaps, placeholders, chained events, the wind and its clock. The
      checks on single rows are in `extract_checks`.
    config: *contract
    columns:
      - &check_name
        name: check_name
        data_type: varchar
        description: The check, as the settings `check_thresholds` and `allow_failed_checks` name it.
        data_tests: [unique, not_null]
      - &status
        name: status
        data_type: varchar
        description: >-
          `pass`, `warn` (read the results with the message in mind) or `fail` (they cannot be trusted).
        data_tests:
          - accepted_values: {arguments: {values: [pass, warn, fail]}}
      - {name: rows_affected, data_type: bigint, description: "How many rows, months, events, readings or stations the check found at fault."}
      - {name: rows_checked, data_type: bigint, description: "How many of the same it looked at. Thresholds apply to the ratio of the two."}
      - &message {name: message, data_type: varchar, description: "What was found, where, and the remedy."}
      - name: stake_percent
        data_type: double
        description: >-
          For a doubt, how far the other reading would move the record's outages, customers interrupted, customer hours
          or customers served, whichever moves most. Its thresholds apply to this. NULL for other checks.

  - name: gridres__extract_checks
    description: One row for each check on the extract's single rows, built in or among your own `expectations`.
    config: *contract
    columns:
      - *check_name
      - *status
      - {name: rows_affected, data_type: bigint, description: "How many rows the check found at fault."}
      - {name: rows_checked, data_type: bigint, description: "How many rows it looked at. Thresholds apply to the ratio of the two."}
      - *message
