version: 2

# Each model of counts gives check_name, rows_affected, rows_checked, the texts all_clear, problem and remedy, and optionally
# only_warns. int_gridres__check_counts gathers them.
models:
  - name: int_gridres__record_checks
    config: {meta: {settings: [max_outage_days]}}
    description: One row for each check on what became of the records, such as stale ones and faulty locations.
  - name: int_gridres__placeholder_doubts
    config: {meta: {settings: [timezone]}}
    description: One row for each kind of time, count or duration that may stand in for the true one.
  - name: int_gridres__outage_doubts
    config: {meta: {settings: [max_outage_days]}}
    description: >-
      One row for each doubt about the outages and the customers served. Each says how far its other reading would move
      the outages, the customers and the customer seconds, and this model makes the stake and both figures of that.
  - name: int_gridres__event_checks
    config: {meta: {settings: [allow_chained_events, area_by, max_station_km]}}
    description: One row for each check on events and areas, such as chains and more customers out than served.
  - name: int_gridres__few_records_checks
    config:
      meta:
        settings: [major_events, t_med_minutes, timezone]
    description: One row, for the records on which a year's SAIDI, a major event day or a major event rests.
  - name: int_gridres__weather_checks
    config: {meta: {settings: [check_thresholds]}}
    description: One row for each check on the weather records and how well they cover the outages.
  - name: int_gridres__weather_doubts
    description: One row for each doubt about the weather.
  - name: int_gridres__checked_rows
    description: One row for each row of the extract that the row checks and the user's expectations look at.
  - name: int_gridres__row_checks
    description: One row for each built-in check on single rows.
  - name: int_gridres__doubts
    config: {meta: {settings: [check_thresholds]}}
    description: >-
      One row for each doubt: a place where the input allows two readings. The doubts of one kind are one check, whose
      stakes add up. To add a kind, name it in DOUBTS (settings/quality.py), which says whether it stops above 5%, always
      or never, and in the table of doubts in docs/quality.md. Then give its rows from the ephemeral model of its
      subject, `int_gridres__<subject>_doubts`, which this model unions by name. Only `check_name`, `rows_affected` and
      `seen` are required. Quote only values of the role in question, never a whole row or free text.
    columns:
      - {name: check_name, description: "The kind of doubt, as `allow_failed_checks` and `check_thresholds` name it."}
      - {name: rows_affected, description: "How many rows, readings or files are in question. A row with 0 is dropped."}
      - {name: rows_checked, description: How many of the same there are in all.}
      - {name: seen, description: "What was seen, with its files and lines, in whole sentences."}
      - {name: reading_taken, description: "What the build uses, with its figure: a clause with no full stop."}
      - {name: other_reading, description: "What else it could mean, with its figure: a clause with no full stop."}
      - {name: stake_percent, description: "How far the other reading moves the record. NULL is judged as 100."}
      - {name: to_keep, description: "The setting or edit that confirms the reading taken, such as `set rows_are: parts`."}
      - {name: to_change, description: "The setting or edit that picks the other reading, in the same form."}
      - name: stops
        description: >-
          `above 5%`, `always` or `never`, by the kind's thresholds. A subject sets `only_warns` on a row whose evidence
          is too weak to stop a run.
      - {name: message, description: The one wording of all this.}
  - name: int_gridres__money_doubts
    config: {meta: {settings: [budget, customer_costs, interruption_costs, price_year, scenarios]}}
    description: One row for each doubt about the prices, the projects and the scenarios' levers.
  - name: int_gridres__check_counts
    config: {meta: {settings: [snapshots, snapshots_relation]}}
    description: One row for each built-in check that applies to the input, with what it counted.
  - name: int_gridres__expectations
    config: {meta: {settings: [expectations, snapshots, snapshots_relation]}}
    description: One row for each of the user's expectations, as Great Expectations judged it.
  - name: int_gridres__checks
    config: {meta: {settings: [allow_failed_checks, check_thresholds, stop_on_failed_checks]}}
    description: >-
      One row for each check, judged. `is_blocking` marks a failure that is not allowed, and `stops_dbt` one at which
      the gate fails. `expectation_result` holds a row check in the form of a result of Great Expectations, as JSON.
  - name: int_gridres__gate
    description: >-
      Fails where a check does that is not allowed. With `stop_on_failed_checks: false` it has one row for each instead.
