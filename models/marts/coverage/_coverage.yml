version: 2

models:
  - name: gridres__coverage
    description: >-
      One row for each area and stretch of local days: whether the record covers it. Yearly rates, thresholds, fits and
      trends take their time from here. The area `all` is the whole utility.
    config:
      contract: {enforced: true}
    data_tests:
      - gridres_key: {arguments: {columns: [area, first_date]}}
    columns:
      - {name: area, data_type: varchar, description: "The area, or `all` for the whole utility."}
      - {name: first_date, data_type: date, description: "The first local day of the stretch."}
      - {name: last_date, data_type: date, description: "Its last local day."}
      - {name: days, data_type: bigint, description: "Its length in days."}
      - {name: is_covered, data_type: boolean, description: "False where the record is missing. The settings covered and not_covered overrule it."}
      - {name: reason, data_type: varchar, description: "Why it is not covered, or why a covered year is thin."}
