version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: gridres__outages
    config: {meta: {settings: [timezone]}}
    description: One row for each outage kept. Planned work and faulty rows are in rejected_rows.
    columns:
      - name: outage_id
        description: "The key: the extract's id where that is unique."
        data_tests: [unique, not_null]
      - {name: incident_id, description: "The extract's id, which the stages of one incident share."}
      - name: area
        description: The outage's area. Joins areas.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__areas')", field: area}}
      - name: station
        description: >-
          The area's wind station, or with wind_from: nearest the outage's own; NULL when the outage has no location or lies beyond max_station_km.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__stations')", field: station}}
      - name: event_id
        description: The outage's event. Joins events.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__events')", field: event_id}}
      - {name: started_at, description: "When the outage began, in UTC."}
      - {name: restored_at, description: "When it was restored, in UTC."}
      - {name: started_at_local, description: "When it began, on the territory's clock."}
      - {name: duration_hours, description: "Hours from start to restore."}
      - {name: customers, description: "Customers out. A blank count is 0; NULL when the extract has no such column."}
      - {name: customer_hours, description: "Customers out times the hours that they were out."}
      - {name: cause, description: "The cause, as the extract writes it."}
      - {name: circuit, description: "The circuit or feeder, as the extract writes it."}
      - {name: customer_class, description: "The class of the customers, as the extract writes it."}
      - {name: latitude, description: "Degrees north."}
      - {name: longitude, description: "Degrees east."}
      - {name: wind_mph, description: "The station's wind at the start, interpolated and rounded to a whole mph; NULL with no reading near enough."}
      - {name: source_file, description: "The file that the outage came from."}
      - {name: source_line, description: "Its line there, as an editor counts."}
      - {name: source_rows, description: "Rows of the extract in this outage: more than 1 when stages are merged."}
      - {name: major_event_id, description: "The major event on one of whose days it began, if any. Joins major_events."}

  - name: gridres__events
    description: One row for each event, which is a run of outages in one area that overlap or touch, or of counts above a threshold.
    config: *contract
    columns:
      - name: event_id
        data_type: varchar
        description: "The key: the area and the start, and with event_link_km the first outage."
        data_tests: [unique, not_null]
      - name: area
        data_type: varchar
        description: The event's area. Joins areas.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__areas')", field: area}}
      - {name: started_at, data_type: timestamp, description: "The first outage's start, in UTC."}
      - {name: ended_at, data_type: timestamp, description: "The last restore, in UTC."}
      - {name: started_at_local, data_type: timestamp, description: "The first outage's start, on the territory's clock."}
      - {name: local_year, data_type: bigint, description: "The year of started_at_local."}
      - {name: last_started_at, data_type: timestamp, description: "The last outage's start, in UTC."}
      - {name: first_restored_at, data_type: timestamp, description: "The first restore, in UTC."}
      - name: size_class
        data_type: varchar
        description: "small, medium or large: by default 1 to 2, 3 to 15, and 16 or more outages."
        data_tests:
          - accepted_values: {arguments: {values: [small, medium, large]}}
      - {name: event_size, data_type: bigint, description: "The number of outages."}
      - {name: outage_hours, data_type: double, description: "The sum of the outages' durations."}
      - {name: event_duration_hours, data_type: double, description: "From the first start to the last restore."}
      - {name: time_to_first_restore_hours, data_type: double, description: "From the first start to the first restore."}
      - {name: restore_duration_hours, data_type: double, description: "From the first restore to the last."}
      - {name: restore_rate_per_hour, data_type: double, description: "Outages over the restore duration; NULL when that is 0."}
      - {name: outage_rate_per_hour, data_type: double, description: "Outages over the time from the first start to the last; NULL when that is 0."}
      - {name: customers_out, data_type: bigint, description: "The sum of the outages' customers."}
      - {name: customer_hours, data_type: double, description: "The sum of each outage's customers times its own duration."}
      - {name: overlap_fraction, data_type: double, description: "From the first restore to the last start, over the event duration. Negative when restoring began after the last start."}
      - {name: customers_served, data_type: bigint, description: "The divisor of saidi_minutes and cost_per_customer."}
      - {name: saidi_minutes, data_type: double, description: "Customer minutes for each customer served."}
      - {name: total_cost, data_type: double, description: "Customer hours times their cost. Without cost_per_customer_hour, at one study's 370.2 dollars of 2022."}
      - {name: cost_per_customer, data_type: double, description: "total_cost for each customer served."}
      - {name: peak_wind_mph, data_type: integer, description: "The highest wind at the start of any of its outages."}
      - {name: is_chained, data_type: boolean, description: "Whether its starts span more than 14 days, which no single storm does."}
      - {name: note, data_type: varchar, description: "Why results are NULL."}
      - {name: customers_out_at_least, data_type: bigint, description: "With snapshots: the sum of the curve's rises, a lower bound on the customers interrupted."}
      - {name: peak_customers_out, data_type: bigint, description: "With snapshots: the highest count. For outage records, see event_curves."}
      - {name: peak_at, data_type: timestamp, description: "With snapshots: when that was first reached, in UTC."}
      - {name: hours_to_50_percent_restored, data_type: double, description: "With snapshots: from the peak until the count is last above half of it, or the event ends."}
      - {name: hours_to_90_percent_restored, data_type: double, description: "Likewise, to a tenth of the peak."}
      - {name: hours_to_95_percent_restored, data_type: double, description: "Likewise, to a twentieth of the peak."}

  - name: gridres__event_curves
    description: >-
      One row for each event and instant at which its outages or customers out change. Values hold until the next row.
      Where a record has its own customer minutes, the instants at which its customers came back are estimates.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [event_id, changed_at]}}
    columns:
      - name: event_id
        data_type: varchar
        description: Joins events.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__events')", field: event_id}}
      - {name: changed_at, data_type: timestamp, description: "The instant, in UTC."}
      - {name: outages_so_far, data_type: bigint, description: "Outages started up to and at this instant: the outage curve."}
      - {name: restores_so_far, data_type: bigint, description: "Outages restored up to and at this instant: the restore curve."}
      - {name: outages_open, data_type: bigint, description: "Outages not yet restored. The performance curve is its negative."}
      - {name: customers_out_so_far, data_type: bigint, description: "The outage curve, weighted by customers."}
      - {name: customers_restored_so_far, data_type: bigint, description: "The restore curve, weighted by customers."}
      - {name: customers_out_now, data_type: bigint, description: "Customers not yet restored."}

  - name: gridres__event_size_distribution
    description: One row for each area and event size that occurred.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [area, event_size]}}
    columns:
      - {name: area, data_type: varchar, description: "Joins areas."}
      - {name: event_size, data_type: bigint, description: "Outages in the event."}
      - {name: size_class, data_type: varchar, description: "small, medium or large."}
      - {name: events, data_type: bigint, description: "Events of this size."}
      - {name: share_of_events, data_type: double, description: "Their share of the area's events, from 0 to 1."}
      - {name: share_at_least_this_size, data_type: double, description: "The share of the area's events of this size or more."}

  - name: gridres__areas
    description: One row for each area with an outage kept.
    config:
      contract: {enforced: true}
      meta: {settings: [allow_chained_events]}
    columns:
      - name: area
        data_type: varchar
        description: >-
          The key: a station, a value of the column area_by, unassigned, or all when there is one area.
        data_tests: [unique, not_null]
      - name: station
        data_type: varchar
        description: The wind station nearest to most of its outages.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__stations')", field: station}}
      - {name: outages, data_type: bigint, description: "Outages kept."}
      - {name: outages_with_wind, data_type: bigint, description: "Those with a wind speed."}
      - {name: events, data_type: bigint, description: "Events formed of them."}
      - {name: period_start_at, data_type: timestamp, description: "The start of the outage record, in UTC. The same in every area."}
      - {name: period_end_at, data_type: timestamp, description: "Its end, in UTC."}
      - {name: period_years, data_type: double, description: "The time of it that the record covers in this area, in years of 365.25 days; NULL when it has none. With snapshots, the part that the area's counts cover."}
      - {name: wind_covered_years, data_type: double, description: "The part of it that the station's wind covers. With several stations, the harmonic mean over the outages with a wind speed."}
      - {name: customers_served, data_type: bigint, description: "The divisor of results per customer, averaged over the years."}
      - {name: customers_are_utility_wide, data_type: boolean, description: "Whether that is the whole utility's number, so that results are the area's contribution to the whole."}
      - {name: chained_events, data_type: bigint, description: "Events whose starts span more than 14 days."}
      - {name: is_blocked, data_type: boolean, description: "Whether chained events leave its risk, benefits and forecasts NULL."}
      - {name: note, data_type: varchar, description: "Why it is blocked, and the cure."}
      - {name: period_note, data_type: varchar, description: "The time that the record does not cover, or a warning when period_start or period_end lies far beyond the outages, which dilutes every yearly figure. The same in every area."}
      - {name: area_name, data_type: varchar, description: "With snapshots: the place in words, such as Cook, Illinois."}
      - {name: wind_note, data_type: varchar, description: "Why its wind is in doubt, so that what uses it is NULL, and the cure."}
      - {name: wind_sample_note, data_type: varchar, description: "Why the time that its wind covers cannot be scaled up to a year."}
      - {name: lost_years, data_type: double, description: "The time that the area's record lacks while others' go on, not counting any before it joined or after it left. The whole utility's yearly figures fill it at the area's own rate."}

  - name: gridres__choices
    config: {contract: {enforced: true}}
    description: One row for each setting that was left out, and that the record chose.
    columns:
      - name: setting
        data_type: varchar
        description: "The key: area_by, wind_from, event_link_hours, event_link_km or forecast_wind_ms."
        data_tests: [unique, not_null]
      - {name: value, data_type: varchar, description: "What was chosen. On a link, none is no limit."}
      - {name: reason, data_type: varchar, description: "Why."}
      - {name: settings_line, data_type: varchar, description: "The line of settings that fixes the choice for later builds."}

  - name: gridres__link_trials
    config: {contract: {enforced: true}}
    description: >-
      One row for each area and pair of limits tried, with no limit as one more value of each. Empty if both limits
      are set and neither try_link_hours nor try_link_km is. `gridres links` prints it.
    data_tests:
      - gridres_key: {arguments: {columns: [area, event_link_hours, event_link_km], nullable: true}}
    columns:
      - {name: area, data_type: varchar, description: "Joins areas."}
      - {name: event_link_hours, data_type: double, description: "The limit on duration that was tried; NULL for none."}
      - {name: event_link_km, data_type: double, description: "The limit on distance that was tried; NULL for none."}
      - {name: events, data_type: bigint, description: "The events that they form."}
      - {name: largest_event_size, data_type: bigint, description: "Outages in the largest."}
      - {name: longest_span_days, data_type: double, description: "The longest time from an event's first start to its last. Over 14 days the events are chained, and the indices beside it are for comparison only."}
      - {name: c_large, data_type: double, description: "As in risk. The indices are NULL without customers_served."}
      - {name: f_large, data_type: double, description: "As in risk."}
      - {name: alpha, data_type: double, description: "As in risk."}
      - {name: alec, data_type: double, description: "As in risk."}
      - {name: alcri, data_type: double, description: "As in risk."}
      - {name: saledi, data_type: double, description: "As in risk."}
      - {name: outages, data_type: bigint, description: "The area's outages."}
      - {name: located_outages, data_type: bigint, description: "Those with coordinates."}
      - {name: calm_day_outages, data_type: bigint, description: "Those that start on a calm day: one, in UTC, with no more outages than the area's median day."}
      - {name: calm_day_outages_in_large_events, data_type: bigint, description: "Of those, the ones in events of large_event_size or more, which are mostly unrelated faults that overlap."}
