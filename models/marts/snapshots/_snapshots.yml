version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: gridres__snapshots
    description: >-
      One row for each place and count of customers out. Time with no row has nobody out, unless snapshot_faults has it
      as a gap. Empty when the input is outage records.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [area, observed_at]}}
    columns:
      - {name: area, data_type: varchar, description: "The place. Joins areas."}
      - {name: observed_at, data_type: timestamp, description: "The instant of the count, in UTC."}
      - {name: held_until_at, data_type: timestamp, description: "Until when it holds: one interval, or the next count where missing rows are bridged."}
      - {name: customers_out, data_type: bigint, description: "The count, raised if it lies in a dropout."}
      - {name: raw_customers_out, data_type: bigint, description: "The count as it was read."}
      - {name: threshold_customers, data_type: bigint, description: "The count above which this place has an event."}
      - {name: event_id, data_type: varchar, description: "Its event; NULL at or below the threshold. Joins events."}
      - {name: wind_mph, data_type: integer, description: "The wind at the place's station, interpolated and rounded; NULL with no reading near enough."}

  - name: gridres__snapshot_faults
    description: >-
      One row for each fault in the counts of customers out, with what was done about it.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [area, started_at, fault]}}
    columns:
      - {name: area, data_type: varchar, description: "The place. Joins areas."}
      - {name: fault, data_type: varchar, description: "dropout (filled), bridged (missing rows filled), stuck or frozen (left as it is) or gap (not covered)."}
      - {name: started_at, data_type: timestamp, description: "When it began, in UTC."}
      - {name: ended_at, data_type: timestamp, description: "When it ended, in UTC."}
      - {name: duration_hours, data_type: double, description: "Its length."}
      - {name: counts, data_type: bigint, description: "The rows in it; 0 where rows are missing."}
      - {name: raw_customers_out, data_type: bigint, description: "The lowest count read in it."}
      - {name: customers_out, data_type: bigint, description: "The highest count used in it; NULL in a gap."}
      - {name: customer_hours_added, data_type: double, description: "What mending it adds to the raw counts' customer hours."}

  - name: gridres__customers_out_by_wind
    description: >-
      One row for each place and whole wind speed at its station, from counts of customers out. Customers stay out
      after the wind has dropped, so this is no outage rate.
    config:
      <<: *contract
      meta:
        settings: [max_wind_gap_minutes]
    data_tests:
      - gridres_key: {arguments: {columns: [area, wind_mph]}}
    columns:
      - {name: area, data_type: varchar, description: "The place. Joins areas."}
      - {name: wind_mph, data_type: integer, description: "The wind at the instant of a count."}
      - {name: station, data_type: varchar, description: "The place's station. Joins stations."}
      - {name: exposure_hours, data_type: double, description: "The time at this speed that the counts cover."}
      - {name: customer_hours, data_type: double, description: "The customer hours that accrued in it."}
      - {name: mean_customers_out, data_type: double, description: "customer_hours over exposure_hours."}
      - {name: peak_customers_out, data_type: bigint, description: "The highest count at this speed."}
      - {name: time_in_events_percent, data_type: double, description: "The share of that time with a count above the threshold."}

  - name: gridres__storm_record_impacts
    description: >-
      One row for each NOAA storm record and place that it names, from counts of customers out. Its window is its own
      time with storm_window_hours on either side. Windows overlap and records share events, so do not add rows up.
    config:
      contract: {enforced: true}
      meta: {settings: [storm_window_hours]}
    data_tests:
      - gridres_key: {arguments: {columns: [storm_id, area]}}
    columns:
      - {name: storm_id, data_type: varchar, description: "NOAA's EVENT_ID."}
      - {name: area, data_type: varchar, description: "The place. Joins areas."}
      - {name: event_type, data_type: varchar, description: "NOAA's kind of storm."}
      - {name: magnitude, data_type: double, description: "NOAA's magnitude: knots of wind, or inches of hail."}
      - {name: reported_wind_mph, data_type: double, description: "That in mph, if it is of wind. It is usually a gust."}
      - {name: started_at, data_type: timestamp, description: "The record's start, in UTC."}
      - {name: ended_at, data_type: timestamp, description: "Its end, in UTC."}
      - {name: customers_out_before, data_type: bigint, description: "The count as the window opens."}
      - {name: peak_customers_out, data_type: bigint, description: "The highest count in the window."}
      - {name: customer_hours, data_type: double, description: "The customer hours in the window, whatever their cause."}
      - {name: event_id, data_type: varchar, description: "The event that holds that peak; NULL if there is none. Joins events."}
      - {name: event_peak_customers_out, data_type: bigint, description: "That whole event's peak."}
      - {name: event_customer_hours, data_type: double, description: "That whole event's customer hours."}
      - {name: note, data_type: varchar, description: "Why the figures of the window are NULL."}

  - name: gridres__area_ranking
    config: {meta: {settings: [seed]}}
    description: >-
      One row for each place, on like terms, when counts of customers out come from several. Rank 1 is the worst.
    data_tests:
      - gridres_key: {arguments: {columns: [area]}}
    columns:
      - {name: area, description: "The place. Joins areas."}
      - {name: area_name, description: "The place in words."}
      - {name: customers_served, description: "Its own customers, averaged over the days."}
      - {name: covered_percent, description: "The share of the period that its counts cover."}
      - {name: saidi_minutes_per_year, description: "Minutes out for each customer and year covered, major event days included."}
      - {name: saidi_minutes_per_year_low, description: "The low end of its range of resampled histories."}
      - {name: saidi_minutes_per_year_high, description: "The high end."}
      - {name: saidi_rank, description: "Its rank by that."}
      - {name: saledi, description: "The sum over large events of ln(saidi_minutes / m_large_minutes), for each year covered."}
      - {name: saledi_low, description: "The low end of its range of resampled histories."}
      - {name: saledi_high, description: "The high end."}
      - {name: saledi_rank, description: "Its rank by that."}
      - {name: hours_to_restore, description: "The mean hours_to_90_percent_restored of its large events."}
      - {name: hours_to_restore_low, description: "The low end of its range of resampled histories."}
      - {name: hours_to_restore_high, description: "The high end."}
      - {name: restore_rank, description: "Its rank by that."}
      - {name: saidi_rank_low, description: "The low end of saidi_rank's range of resampled histories."}
      - {name: saidi_rank_high, description: "The high end."}
      - {name: large_events, description: "Its events that reach m_large_minutes."}
      - {name: m_large_minutes, description: "The 90th percentile of saidi_minutes over the events of all places: one threshold, where risk has one for each."}
      - {name: note, description: "Why a figure is NULL, and how to read the ranges."}
