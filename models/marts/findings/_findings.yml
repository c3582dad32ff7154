version: 2

models:
  - name: gridres__findings
    description: >-
      One row for each headline of risk, each caution on the whole utility's results, and for each scenario or project that it concerns. The
      summary and the report show these. Doubts about the data itself are in data_quality.
    config:
      contract: {enforced: true}
      meta: {settings: [snapshots, snapshots_relation, timezone]}
    data_tests:
      - gridres_key: {arguments: {columns: [code, subject]}}
    columns:
      - name: code
        data_type: varchar
        description: >-
          What was found. The headlines of risk: storm_risk, bad_year, bad_year_with_plan, and large_event_size, which
          says what large means in the studies' indices.
          Of the utility: short_record, uncovered_time, few_large_events. Of a year:
          saidi_rests_on_open_records. Of area_by: areas_are_causes.
          Of a scenario: benefit_rests_on_open_records, erases_outages, partial_wind_record.
          Of a project: project_matches_nothing, project_value_matches_nothing.
          Of a filing: filing_restated, filing_stands, filing_unreadable.
      - {name: subject, data_type: varchar, description: "The year, scenario, project or filing, or `all` for the whole utility."}
      - {name: figure, data_type: double, description: "The number behind the finding. Where a figure rests on records open over 14 days, its value without them."}
      - {name: unit, data_type: varchar, description: "What the figure counts."}
      - {name: sentence, data_type: varchar, description: "The finding in words."}
      - {name: setting, data_type: varchar, description: "The line of settings that sets aside the records concerned, if any."}
