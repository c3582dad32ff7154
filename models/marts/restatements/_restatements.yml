version: 2

models:
  - name: gridres__restatements
    description: >-
      One row for each filing and each of its figures that has changed, over the filed period alone. The four parts add
      up to the change, and are NULL where either value is.
    config: {contract: {enforced: true}}
    data_tests:
      - gridres_key:
          arguments:
            columns: [filing, figure, area, year, month, major_event_first_date, includes_major_event_days]
            nullable: true
    columns:
      - &filing {name: filing, data_type: varchar, description: "The name given to `gridres file`."}
      - {name: figure, data_type: varchar, description: "The name of its column in reliability, monthly_reliability or major_events; or days, the length of a major event."}
      - {name: area, data_type: varchar, description: "The area as filed, or `all` for the whole utility."}
      - {name: year, data_type: bigint, description: "The local year."}
      - {name: month, data_type: date, description: "The first day of the month; NULL for a year or a major event."}
      - {name: major_event_first_date, data_type: date, description: "The first day of the major event, if the figure is one's."}
      - {name: includes_major_event_days, data_type: boolean, description: "As in reliability; NULL for T_MED, the count of major event days, and a major event."}
      - {name: filed_value, data_type: double, description: "The figure as filed; NULL if there was none."}
      - {name: value, data_type: double, description: "The figure today, over the filed period; NULL if there is none."}
      - {name: from_records, data_type: double, description: "The part of the change from records added, removed or corrected, and from coverage."}
      - {name: from_major_event_days, data_type: double, description: "The part from finding the thresholds and the major event days again, with those records."}
      - {name: from_customers_served, data_type: double, description: "The part from the customers served, with the days that they reclassify."}
      - {name: from_settings, data_type: double, description: "The part from the other settings or a new release, with the days that they reclassify."}

  - name: gridres__restated_outages
    description: >-
      One row for each filing and each record of its period that was added or removed since, and for each field of a
      record that changed. Those that move most customer minutes come first.
    config: {contract: {enforced: true}}
    data_tests:
      - gridres_key: {arguments: {columns: [filing, outage_id, change, field], nullable: true}}
    columns:
      - *filing
      - {name: outage_id, data_type: varchar, description: "Today's id, or the filed one if it was removed. From counts of customers out, the place and day."}
      - {name: change, data_type: varchar, description: "One of added, removed and changed."}
      - {name: field, data_type: varchar, description: "The field that differs; NULL if the record was added or removed."}
      - {name: filed_value, data_type: varchar, description: "The field as filed. Times are in UTC."}
      - {name: value, data_type: varchar, description: "The field today."}
      - {name: reason, data_type: varchar, description: "records, if its rows or its coverage changed; settings, if the same rows are now read otherwise."}
      - {name: local_date, data_type: date, description: "The local day on which it starts."}
      - {name: customer_minutes_moved, data_type: double, description: "The record's customer minutes today, less those filed. It repeats in each of its rows."}
      - {name: source_file, data_type: varchar, description: "Its file today, or as filed if it was removed."}
      - {name: source_line, data_type: bigint, description: "Its line in that file."}
