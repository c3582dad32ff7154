version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: gridres__process_points
    description: >-
      One row for each area and event size that it had: the gaps of all those events, pooled. These are the points
      behind process_fits.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [area, event_size]}}
    columns:
      - &area {name: area, data_type: varchar, description: "Joins areas."}
      - {name: event_size, data_type: bigint, description: "Outages in the event."}
      - {name: events, data_type: bigint, description: "Events of this size."}
      - {name: gaps, data_type: bigint, description: "Gaps behind each mean and deviation: one fewer than its outages for each event."}
      - {name: outage_gap_mean_minutes, data_type: double, description: "Mean time between consecutive starts."}
      - {name: outage_gap_sd_minutes, data_type: double, description: "Its sample standard deviation."}
      - {name: restore_gap_mean_minutes, data_type: double, description: "Mean time between consecutive restores."}
      - {name: restore_gap_sd_minutes, data_type: double, description: "Its sample standard deviation."}
      - {name: mean_restore_duration_hours, data_type: double, description: "Mean time from the first restore to the last."}
      - {name: mean_event_duration_hours, data_type: double, description: "Mean time from the first start to the last restore."}
      - {name: mean_customer_hours, data_type: double, description: "Mean customer hours of an event. NULL with no counts of customers."}
      - {name: note, data_type: varchar, description: "Why a mean or deviation of the gaps is NULL."}

  - name: gridres__overlap_by_size
    description: >-
      One row for each area and band of event sizes that it had, from two outages up: how far restoration overlaps
      with the outages still coming.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [area, size_band]}}
    columns:
      - *area
      - {name: size_band, data_type: varchar, description: "The band, in words."}
      - {name: min_event_size, data_type: integer, description: "Its smallest size. Sort by this."}
      - {name: max_event_size, data_type: integer, description: "Its largest size. NULL for the last band."}
      - {name: events, data_type: bigint, description: "Events in the band."}
      - {name: mean_overlap_fraction, data_type: double, description: "Mean share of the event between its first restore and its last start. Negative where every outage starts before any is restored."}

  - name: gridres__process_fits
    description: >-
      One row for each area, quantity and statistic: the curve c + a1·exp(-b1·n) + a2·exp(-b2·n) against the event
      size n. No coefficient is negative, and a term that is not needed is 0.
    data_tests:
      - gridres_key: {arguments: {columns: [area, quantity, statistic]}}
    columns:
      - &process_fits_area {name: area, description: "Joins areas."}
      - {name: quantity, description: "outage_gap or restore_gap, which vary with size; first_restore_delay or customers_per_outage, which are the constant c."}
      - {name: statistic, description: "mean, or sd for the standard deviation."}
      - {name: unit, description: "Of c, a1, a2 and rmse: minutes or customers."}
      - {name: c, description: "The constant."}
      - {name: a1, description: "Height of the slower term."}
      - {name: b1, description: "Its decay for each outage."}
      - {name: a2, description: "Height of the faster term."}
      - {name: b2, description: "Its decay for each outage."}
      - {name: points, description: "Event sizes fitted, each of equal weight. NULL for a constant."}
      - {name: rmse, description: "Root mean square difference between those points and the curve."}
      - {name: smallest_event_size, description: "The smallest event behind the row."}
      - {name: largest_event_size, description: "The largest event behind the row."}
      - &note {name: note, description: "Why a value is NULL, or a caution on reading the row."}

  - name: gridres__event_predictions
    config: {meta: {settings: [large_event_size, medium_event_size]}}
    description: >-
      One row for each area and event size, from 1 to twice the largest seen and at least to 1,000: what to expect of
      an event with that many outages. Use the recommended columns; the others are the study's formulas. An area with
      no fit of those has sizes to 100, with the reason.
    data_tests:
      - gridres_key: {arguments: {columns: [area, event_size]}}
    columns:
      - *process_fits_area
      - {name: event_size, description: "Outages in the event."}
      - {name: size_class, description: "small, medium or large."}
      - {name: is_extrapolated, description: "Whether the size lies outside those fitted. A size of 1 always does, since it has no gaps."}
      - {name: outage_gap_minutes, description: "Fitted mean time between consecutive starts."}
      - {name: outage_gap_sd_minutes, description: "Its fitted standard deviation."}
      - {name: restore_gap_minutes, description: "Fitted mean time between consecutive restores."}
      - {name: restore_gap_sd_minutes, description: "Its fitted standard deviation."}
      - {name: outage_rate_per_hour, description: "Outages an hour while they come."}
      - {name: restore_rate_per_hour, description: "Restores an hour while they come."}
      - {name: restore_duration_hours, description: "Mean time from the first restore to the last."}
      - {name: restore_duration_sd_hours, description: "Its standard deviation, if the gaps are independent."}
      - {name: restore_duration_gamma_bound_hours, description: "The 95th percentile of a gamma distribution with that mean and deviation."}
      - {name: restore_duration_calibrated_bound_hours, description: "The gamma bound, scaled so that it covers 95% of the area's own events of the size class. See backtests for how both held."}
      - {name: event_duration_hours, description: "Mean time from the first start to the last restore."}
      - {name: event_duration_sd_hours, description: "Its standard deviation, if the gaps are independent."}
      - {name: event_duration_gamma_bound_hours, description: "The 95th percentile of a gamma distribution with that mean and deviation."}
      - {name: event_duration_calibrated_bound_hours, description: "The gamma bound, scaled so that it covers 95% of the area's own events of the size class. See backtests for how both held."}
      - {name: restore_95_percent_hours, description: "Mean time from the first restore until 95% of the outages are restored."}
      - {name: restore_95_percent_sd_hours, description: "Its standard deviation."}
      - {name: customer_hours, description: "Mean customer hours."}
      - *note
      - {name: recommended_restore_duration_hours, description: "A typical event's time from the first restore to the last."}
      - {name: recommended_restore_duration_hours_low, description: "Lower end of its 90% interval for one event."}
      - {name: recommended_restore_duration_hours_high, description: "Upper end of its 90% interval for one event."}
      - {name: recommended_event_duration_hours, description: "A typical event's time from the first start to the last restore."}
      - {name: recommended_event_duration_hours_low, description: "Lower end of its 90% interval for one event."}
      - {name: recommended_event_duration_hours_high, description: "Upper end of its 90% interval for one event."}
      - {name: recommended_customer_hours, description: "A typical event's customer hours, when its customers out are not known."}
      - {name: recommended_customer_hours_low, description: "Lower end of its 90% interval for one event."}
      - {name: recommended_customer_hours_high, description: "Upper end of its 90% interval for one event."}
      - {name: recommended_hours_per_customer_out, description: "Multiply this by an event's customers out for its customer hours. NULL where that did worse than the size alone."}
      - {name: recommended_hours_per_customer_out_low, description: "Lower end of its 90% interval for one event."}
      - {name: recommended_hours_per_customer_out_high, description: "Upper end of its 90% interval for one event."}
      - {name: restore_duration_method, description: "What won on the years left out, for the recommended restore duration: curve, power_law or naive."}
      - {name: event_duration_method, description: "What won on the years left out, for the recommended event duration: curve, power_law or naive."}
      - {name: customer_hours_method, description: "What won on the years left out, for the recommended customer hours: curve, power_law or naive."}
      - {name: recommended_note, description: "Why a recommended value is NULL, or a caution about it."}

  - name: gridres__event_backtests
    config: {meta: {settings: [first_test_year, large_event_size, medium_event_size]}}
    description: >-
      One row for each metric and event of two or more outages from first_test_year on: the recommended forecast,
      fitted and chosen on the earlier years alone, beside the outcome.
    data_tests:
      - gridres_key: {arguments: {columns: [event_id, metric]}}
    columns:
      - {name: event_id, description: "Joins events."}
      - {name: metric, description: "The column of events that is predicted. The figures are in its unit."}
      - {name: area, description: "Joins areas."}
      - {name: size_class, description: "small, medium or large."}
      - {name: event_size, description: "Outages in the event."}
      - {name: method, description: "curve, power_law or naive; with _per_customer where the event's customers out were used."}
      - {name: observed, description: "The outcome."}
      - {name: recommended, description: "The forecast."}
      - {name: recommended_low, description: "Lower end of its 90% interval for one event."}
      - {name: recommended_high, description: "Upper end of its 90% interval for one event."}
      - {name: from_size_alone, description: "The forecast without knowing the customers out."}

  - name: gridres__backtests
    description: >-
      One row for each area, size class (or all) and metric: the forecasts of event_predictions, fitted and calibrated
      on the earlier years alone, against the later events of two or more outages. The study's come first.
    data_tests:
      - gridres_key: {arguments: {columns: [area, size_class, metric]}}
    columns:
      - *process_fits_area
      - {name: size_class, description: "small, medium, large or all."}
      - {name: metric, description: "The column of events that is predicted. Means and errors are in its unit."}
      - {name: first_test_year, description: "The first local year predicted. The setting of this name moves it."}
      - {name: training_events, description: "Events of the class, of two or more outages, before that year."}
      - {name: test_events, description: "Such events from that year on."}
      - {name: mean_observed, description: "The test events' mean."}
      - {name: mean_predicted, description: "The mean of their forecasts."}
      - {name: mean_absolute_error, description: "Mean distance between forecast and outcome."}
      - {name: naive_mean_absolute_error, description: "The same for a naive forecast: the mean of the earlier events of the same size class."}
      - {name: skill_percent, description: "By how much the error is below the naive one. Negative where the naive forecast did better."}
      - {name: gamma_bound_held, description: "Test events within the study's 95% gamma bound. Customer hours have no bounds."}
      - {name: gamma_bound_held_percent, description: "Their share of the test events."}
      - {name: calibrated_bound_held, description: "Test events within the calibrated 95% bound."}
      - {name: calibrated_bound_held_percent, description: "Their share of the test events."}
      - *note
      - {name: recommended_mean_absolute_error, description: "Mean distance between the recommended forecast of event_backtests and the outcome."}
      - {name: recommended_skill_percent, description: "By how much that is below the naive error. Negative where the naive forecast did better."}
      - {name: size_alone_skill_percent, description: "The same without knowing the customers out. It differs only for customer hours."}
      - {name: recommended_within_factor_2_percent, description: "Share of the test events forecast at between half and twice the outcome."}
      - {name: recommended_interval_held_percent, description: "Share of the test events within the 90% interval, of those that have one."}
      - {name: recommended_note, description: "Why the recommended forecast has no score, or that it lost."}
