version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: gridres__major_events
    description: >-
      One row for each major event: a run of local days on which the whole utility's outages or customer hours stand
      out, or a window declared in the setting major_events. No area or link setting changes it.
    config:
      contract: {enforced: true}
      meta: {settings: [cost_per_customer_hour, snapshots, snapshots_relation, timezone]}
    columns:
      - name: major_event_id
        data_type: varchar
        description: "The key: its first date, as text."
        data_tests: [unique, not_null]
      - {name: name, data_type: varchar, description: "Its name in the setting major_events, if any."}
      - {name: first_date, data_type: date, description: "Its first local day."}
      - {name: last_date, data_type: date, description: "Its last local day. Its outages are those that start on its days."}
      - {name: is_declared, data_type: boolean, description: "Whether its days come from the setting major_events."}
      - {name: worst_rank, data_type: bigint, description: "1 for the most customer hours, or without counts the most outages. NULL when it rests on few records."}
      - {name: return_period_years, data_type: double, description: "The mean years between storms of as many customer hours or more. NULL when it rests on few records, or the record covers under a year."}
      - {name: return_period_years_low, data_type: double, description: "The lower end of its 95% interval."}
      - {name: return_period_years_high, data_type: double, description: "The upper end of that interval. NULL where the record sets it no bound."}
      - {name: outages, data_type: bigint, description: "Outages kept that start on its days."}
      - {name: customers_interrupted, data_type: bigint, description: "The sum of their customers. One who lost power twice counts twice."}
      - {name: customer_hours, data_type: double, description: "Their customer hours, to the end of each. From counts, the area under its curve."}
      - {name: customer_cost, data_type: double, description: "What those hours cost the customers, at your own prices. NULL until cost_per_customer_hour, customer_costs or interruption_costs prices all its outages."}
      - {name: saidi_minutes, data_type: double, description: "Those in minutes for each customer that the utility serves; NULL without customers_served."}
      - {name: started_at, data_type: timestamp, description: "The first start, in UTC."}
      - {name: ended_at, data_type: timestamp, description: "The last restore, in UTC."}
      - {name: peak_customers_out, data_type: bigint, description: "The most of its customers out at once."}
      - {name: peak_at, data_type: timestamp, description: "When that was first reached, in UTC."}
      - {name: is_curve_estimated, data_type: boolean, description: "Whether its curve, its peaks and its times and shares restored are estimates, since records with their own customer minutes came back in steps."}
      - {name: hours_to_50_percent_restored, data_type: double, description: "From the peak until the customers out fall for the last time to 50% of it."}
      - {name: hours_to_90_percent_restored, data_type: double, description: "From the peak until the customers out fall for the last time to 10% of it."}
      - {name: hours_to_95_percent_restored, data_type: double, description: "From the peak until the customers out fall for the last time to 5% of it."}
      - {name: restored_within_8_hours_percent, data_type: double, description: "The share of customers_interrupted who were out for 8 hours or less."}
      - {name: restored_within_12_hours_percent, data_type: double, description: "The share of customers_interrupted who were out for 12 hours or less."}
      - {name: restored_within_24_hours_percent, data_type: double, description: "The share of customers_interrupted who were out for 24 hours or less."}
      - {name: restored_within_36_hours_percent, data_type: double, description: "The share of customers_interrupted who were out for 36 hours or less."}
      - {name: restored_within_48_hours_percent, data_type: double, description: "The share of customers_interrupted who were out for 48 hours or less."}
      - {name: top_3_records_share_percent, data_type: double, description: "The share of its customer hours in its three largest outages."}
      - {name: rests_on_few_records, data_type: boolean, description: "Whether that is over half and one of the three lasted over a week, like a fire or a forgotten ticket."}
      - {name: leading_cause, data_type: varchar, description: "The recorded cause with the most customer hours."}
      - {name: leading_cause_share_percent, data_type: double, description: "That cause's share of the customer hours."}
      - {name: highest_wind_mph, data_type: double, description: "The highest sustained wind that any station read on its days; NULL with no reading."}
      - {name: highest_wind_station, data_type: varchar, description: "That station. Joins stations."}
      - {name: note, data_type: varchar, description: "Why a figure is NULL or doubtful, and the records on which it rests."}

  - name: gridres__major_event_curves
    description: >-
      One row for each major event and instant at which its customers or outages out change. Values hold until the
      next row.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [major_event_id, changed_at]}}
    columns:
      - &major_event {name: major_event_id, data_type: varchar, description: "Joins major_events."}
      - {name: changed_at, data_type: timestamp, description: "The instant, in UTC."}
      - {name: customers_out_now, data_type: bigint, description: "Its customers not yet restored. An estimate where major_events.is_curve_estimated."}
      - {name: outages_open, data_type: bigint, description: "Its outages not yet restored."}

  - name: gridres__major_events_by_area
    description: One row for each major event and area of its outages.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [major_event_id, area]}}
    columns:
      - *major_event
      - {name: area, data_type: varchar, description: "Joins areas."}
      - &outages {name: outages, data_type: bigint, description: "Outages of the major event here."}
      - &customers_interrupted {name: customers_interrupted, data_type: bigint, description: "The sum of their customers."}
      - &customer_hours {name: customer_hours, data_type: double, description: "Their customer hours."}
      - &share_percent {name: share_percent, data_type: double, description: "Their share of the major event's customer hours."}
      - &peak_customers_out {name: peak_customers_out, data_type: bigint, description: "The most of them out at once. Peaks come at different times, so they do not add up. An estimate where major_events.is_curve_estimated."}
      - &peak_at {name: peak_at, data_type: timestamp, description: "When that was first reached, in UTC."}
      - &ended_at {name: ended_at, data_type: timestamp, description: "The last restore, in UTC."}

  - name: gridres__major_events_by_cause
    description: One row for each major event and cause of its outages.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [major_event_id, cause]}}
    columns:
      - *major_event
      - {name: cause, data_type: varchar, description: "As the extract writes it, or (not recorded)."}
      - *outages
      - *customers_interrupted
      - *customer_hours
      - *share_percent
      - *peak_customers_out
      - *peak_at
      - *ended_at
