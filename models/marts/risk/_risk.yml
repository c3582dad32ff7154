version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: gridres__risk
    config: {meta: {settings: [c_large, large_event_size]}}
    description: >-
      One row for each area: how often costly events come, and how costly they are. Costs are per customer served, in
      the money of cost_per_customer_hour, unless the name ends in _total. The intervals allow for storms, but for the
      study's own of alpha and alec, which have ours beside them.
    columns: &risk_columns
      - name: area
        description: Joins areas. In utility_risk it is `all`.
        data_tests:
          - unique
          - not_null
          - gridres_relationships: {arguments: {to: "ref('gridres__areas')", field: area}}
      - &events {name: events, description: "Events of any size."}
      - &events_per_year {name: events_per_year, description: "Events over the years covered."}
      - &large_cost_events {name: large_cost_events, description: "Events that cost c_large or more."}
      - {name: c_large, description: "The cost from which an event is large: the 90th percentile, or the setting c_large."}
      - {name: c_large_low, description: "Lower end of the percentile's 95% interval. NULL when the setting fixes it, or with too few events."}
      - {name: c_large_high, description: "Upper end of that interval."}
      - &p_large {name: p_large, description: "The share of events that are large in cost."}
      - &p_large_low {name: p_large_low, description: "Lower end of its 95% interval."}
      - &p_large_high {name: p_large_high, description: "Upper end of its 95% interval."}
      - &f_large {name: f_large, description: "Large-cost events a year."}
      - &f_large_low {name: f_large_low, description: "Lower end of its 95% interval."}
      - &f_large_high {name: f_large_high, description: "Upper end of its 95% interval."}
      - &alpha {name: alpha, description: "Hill's estimate of the tail's slope on log-log axes. Lower is heavier: at most 2 has no finite variance, at most 1 no finite mean."}
      - &alpha_low {name: alpha_low, description: "Lower end of the study's 95% interval, which treats events as independent."}
      - &alpha_high {name: alpha_high, description: "Upper end of the study's 95% interval, which treats events as independent."}
      - &alec {name: alec, description: "Average log event cost: the mean of log10 of the cost per customer over the large-cost events. It shifts with the cost of a customer hour and the customers served, and is negative where that cost is typically under 1."}
      - &alec_low {name: alec_low, description: "Lower end of the study's 95% interval, which treats events as independent."}
      - &alec_high {name: alec_high, description: "Upper end of the study's 95% interval, which treats events as independent."}
      - &alcri {name: alcri, description: "Annual log cost resilience index: f_large times alec. It is negative where a typical large event costs under 1 per customer served, and more large events then lower it: judge by f_large and saledi."}
      - &alcri_low {name: alcri_low, description: "Lower end of its 95% interval."}
      - &alcri_high {name: alcri_high, description: "Upper end of its 95% interval."}
      - &saledi {name: saledi, description: "The yearly sum of ln(M / M_large) over the events whose customer minutes per customer served, M, reach M_large. It has no unit, and lower is better."}
      - &saledi_low {name: saledi_low, description: "Lower end of its 95% interval."}
      - &saledi_high {name: saledi_high, description: "Upper end of its 95% interval."}
      - &lenori {name: lenori, description: "The yearly sum of ln(size / (large_event_size - 0.5)) over the events of the large size class. Lower is better."}
      - &lenori_low {name: lenori_low, description: "Lower end of its 95% interval."}
      - &lenori_high {name: lenori_high, description: "Upper end of its 95% interval."}
      - &large_size_events {name: large_size_events, description: "Events of the large size class, which are behind lenori."}
      - {name: typical_large_cost, description: "10 to the power alec: the geometric mean cost of the large-cost events."}
      - {name: mean_cost, description: "The mean cost of all events. With alpha at most 2 it does not settle as the record grows."}
      - {name: cvar_cost, description: "Conditional value at risk: the mean cost of the large-cost events. It does not settle either."}
      - {name: m_large_minutes, description: "M_large, the threshold of saledi: c_large in customer minutes per customer served."}
      - {name: customers_served, description: "The divisor of the costs; its mean, where it changes by year."}
      - {name: c_large_total, description: "c_large for all customers together. It needs no customers_served."}
      - {name: alec_total, description: "alec of the costs for all customers together."}
      - {name: typical_large_cost_total, description: "10 to the power alec_total."}
      - &note {name: note, description: "Why a value is NULL, or a caution on reading the row."}
      - &f_large_deviation {name: f_large_deviation, description: "The standard deviation of f_large over histories of resampled weeks."}
      - &alpha_resampled_low {name: alpha_resampled_low, description: "Lower end of alpha's 95% interval, allowing for storms."}
      - &alpha_resampled_high {name: alpha_resampled_high, description: "Upper end of that interval."}
      - &alec_resampled_low {name: alec_resampled_low, description: "Lower end of alec's 95% interval, allowing for storms."}
      - &alec_resampled_high {name: alec_resampled_high, description: "Upper end of that interval."}
      - {name: season_note, description: "Says so if the record is shorter than a year."}
      - {name: few_events_note, description: "Says so if there are too few large events to rely on."}

  - name: gridres__utility_risk
    config: {meta: {settings: [c_large, large_event_size]}}
    description: >-
      One row, for the area `all`: as risk, from the events that the link settings form when the edges of areas are
      ignored. It is the same under every area_by, and is not the sum of the areas' rows.
    columns: *risk_columns

  - name: gridres__risk_by_year
    config: {meta: {settings: [c_large, large_event_size]}}
    description: >-
      One row for each area and local year: the indices of risk against the thresholds of the whole record, so that
      years compare. Where the intervals of two years overlap widely, their difference may be chance.
    data_tests:
      - gridres_key: {arguments: {columns: [area, year]}}
    columns:
      - &area {name: area, description: "Joins areas."}
      - {name: year, description: "The local year in which the events started."}
      - {name: is_part_year, description: "Whether the record covers under 95% of the year. Rates are then scaled up from the season covered."}
      - {name: years_covered, description: "The time covered, in years of 365.25 days."}
      - *events
      - *events_per_year
      - *large_cost_events
      - {name: c_large, description: "The area's threshold of cost per customer, the same in every year."}
      - *p_large
      - *p_large_low
      - *p_large_high
      - *f_large
      - *f_large_low
      - *f_large_high
      - *alpha
      - *alpha_low
      - *alpha_high
      - *alec
      - *alec_low
      - *alec_high
      - *alcri
      - *alcri_low
      - *alcri_high
      - *saledi
      - *saledi_low
      - *saledi_high
      - *lenori
      - *lenori_low
      - *lenori_high
      - *large_size_events
      - *note
      - *f_large_deviation
      - *alpha_resampled_low
      - *alpha_resampled_high
      - *alec_resampled_low
      - *alec_resampled_high

  - name: gridres__risk_by_cause
    description: >-
      One row for each cause: its part of the whole utility's risk. Each large event of utility_risk is shared among
      the causes by their customer hours in it, so the parts add up. Empty from counts of customers out.
    config: *contract
    columns:
      - name: cause
        data_type: varchar
        description: As the extract writes it, or (not recorded).
        data_tests: [unique, not_null]
      - {name: f_large, data_type: double, description: "Its part of the large-cost events a year."}
      - {name: f_large_percent, data_type: double, description: "That as a share of all causes'."}
      - {name: saledi, data_type: double, description: "Its part of SALEDI, which weighs each event by ln(M / M_large)."}
      - {name: saledi_percent, data_type: double, description: "That as a share of all causes'."}
      - {name: storm_customer_hours, data_type: double, description: "Its customer hours in all of major_events, over the whole record."}
      - {name: storm_customer_hours_percent, data_type: double, description: "That as a share of all causes'."}
      - {name: note, data_type: varchar, description: "Why a value is NULL, or a caution on reading the row."}

  - name: gridres__cost_exceedance
    description: >-
      One row for each area and cost that one of its events had: the exceedance curve, to draw on log-log axes. An
      area with no threshold in risk has no rows. The area all has the events of utility_risk.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [area, events_at_or_above]}}
    columns:
      - {name: area, data_type: varchar, description: "Joins areas, or all for the whole utility."}
      - {name: cost_per_customer, data_type: double, description: "The cost per customer served. NULL without customers_served."}
      - {name: total_cost, data_type: double, description: "That cost for all customers together."}
      - {name: events_at_or_above, data_type: bigint, description: "Events that cost this much or more."}
      - {name: share_above, data_type: double, description: "The share of events that cost more. It is 0 for the costliest."}
      - {name: share_at_or_above, data_type: double, description: "The share that cost this much or more, which a log axis can show for every row."}
      - {name: is_large, data_type: boolean, description: "Whether the cost reaches c_large."}
      - {name: fitted_share, data_type: double, description: "The power law through the threshold with the slope alpha, for large costs."}

  - name: gridres__tail_tests
    config: {meta: {settings: [seed]}}
    description: >-
      One row for each area and kind of cutoff: Clauset, Shalizi and Newman's test of whether event costs above the
      cutoff follow a power law.
    data_tests:
      - gridres_key: {arguments: {columns: [area, cutoff_kind]}}
    columns:
      - *area
      - {name: cutoff_kind, description: "searched is the cutoff that fits best, searched again in each sample; c_large is the threshold of risk."}
      - {name: cutoff, description: "The cost per customer served at which the tail begins. NULL without customers_served."}
      - {name: cutoff_total, description: "That cost for all customers together."}
      - {name: tail_events, description: "Events at or above the cutoff."}
      - {name: alpha, description: "The slope of the tail's exceedance curve: the density's exponent less 1."}
      - {name: ks_distance, description: "The Kolmogorov-Smirnov distance between the tail and the power law."}
      - {name: p_value, description: "The share of bootstrap samples that lie at least as far from their own power law."}
      - {name: samples, description: "Bootstrap samples drawn."}
      - {name: is_plausible, description: "Whether p_value is above 0.1. That does not rule out other distributions."}
      - *note
