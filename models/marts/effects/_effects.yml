version: 2

models:
  - name: gridres__measured_effects
    description: >-
      One row for each programme of completed_projects and each metric: the change that it caused in the outages that
      its filters pick, measured against untreated units.
    config: {meta: {settings: [seed, snapshots, snapshots_relation, timezone]}}
    data_tests:
      - gridres_key: {arguments: {columns: [programme, metric]}}
    columns:
      - {name: programme, description: "As in the sheet."}
      - {name: metric, description: "outages, customers_out or customer_hours."}
      - {name: naive_change_percent, description: "The treated units' daily rate after against before. It holds the weather and their luck too, so it is not the effect."}
      - {name: change_percent, description: "observed_after against predicted_after. Below 0 is an improvement."}
      - {name: change_percent_low, description: "The low end of its 95% interval."}
      - {name: change_percent_high, description: "The high end. An interval that holds 0 shows no effect, and does not show that there is none."}
      - {name: smallest_detectable_percent, description: "The smallest cut that these data would show four times in five."}
      - {name: observed_after, description: "The treated units' total, each from its date to the end of the record."}
      - {name: predicted_after, description: "What untreated units with the same past would have had."}
      - {name: unit, description: "The column of the outages whose values are the units."}
      - {name: treated_units, description: "The units measured. The note names those left out."}
      - {name: untreated_units, description: "The units that they are compared with; the fewest, where that differs between dates."}
      - {name: note, description: "Why there is no result, or what to check before quoting it."}
