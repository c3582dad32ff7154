version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: gridres__scenarios
    description: >-
      One row for each scenario and area: what was asked for, what that means in the area, and whether it could be
      rerun. Each value of a sweep is a scenario.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [scenario, area]}}
    columns:
      - {name: scenario, data_type: varchar, description: "The scenario's name. In a sweep, its value is appended: poles_5, poles_10. The chosen plan is plan."}
      - name: area
        data_type: varchar
        description: Joins areas.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__areas')", field: area}}
      - {name: scenario_number, data_type: bigint, description: "Its place in the settings, from 1."}
      - {name: description, data_type: varchar, description: "The scenario in words."}
      - {name: sweep, data_type: varchar, description: "The name of the sweep that the scenario is one value of, or NULL."}
      - {name: sweep_setting, data_type: varchar, description: "The setting that the sweep varies."}
      - {name: sweep_value, data_type: double, description: "That setting's value in this scenario."}
      - {name: where_filter, data_type: varchar, description: "The outages that the scenario touches, in words. NULL for all."}
      - {name: wind_only, data_type: boolean, description: "Whether hardening and stronger wind act only on the wind's part of the outage rate."}
      - {name: harden_percent, data_type: double, description: "The cut in the outage rate, given or converted from mph. With wind_only, the cut in the wind's part of it."}
      - {name: harden_percent_fit_low, data_type: double, description: "The lower of harden_percent by the least-squares and the Poisson fit. NULL unless it rests on a fit and both give a result."}
      - {name: harden_percent_fit_high, data_type: double, description: "The higher of the two."}
      - {name: harden_mph, data_type: double, description: "How far the outage rate curve moves to the right, given or converted from percent."}
      - {name: harden_mph_fit_low, data_type: double, description: "The lower of harden_mph by the least-squares and the Poisson fit. NULL unless it rests on a fit and both give a result."}
      - {name: harden_mph_fit_high, data_type: double, description: "The higher of the two."}
      - {name: wind_increase_mph, data_type: double, description: "How much stronger the wind is."}
      - {name: outage_multiplier, data_type: double, description: "What hardening and stronger wind together multiply the outages in scope by, before rounding."}
      - {name: outage_multiplier_fit_low, data_type: double, description: "The lower of outage_multiplier by the least-squares and the Poisson fit. NULL unless it rests on a fit and both give a result."}
      - {name: outage_multiplier_fit_high, data_type: double, description: "The higher of the two."}
      - {name: storm_frequency_factor, data_type: double, description: "What the number of major events a year is multiplied by; under method: study, of all events."}
      - {name: outages_in_scope, data_type: bigint, description: "Outages that match the filter; with wind_only, those of them that have a wind speed."}
      - {name: achieved_percent, data_type: double, description: "The share of the outages in scope that the rerun removed, after rounding."}
      - {name: earlier_hours, data_type: double, description: "How much earlier the restores come, given or solved for."}
      - {name: faster_factor, data_type: double, description: "What the time from an event's first restore to each later one is multiplied by, given or solved for."}
      - {name: reachable_percent, data_type: double, description: "For a target that is out of reach, the largest cut that can be reached."}
      - {name: large_cost_events_cut_percent, data_type: double, description: "The share of the large-cost events whose cost falls by more than 10%. Only for earlier or faster restoration with no hardening: the other levers cut all events alike."}
      - {name: rounding, data_type: varchar, description: "How the outages to keep are rounded: study or unbiased."}
      - {name: repeats, data_type: bigint, description: "Repeats that were averaged. 1 where nothing is random."}
      - {name: is_rerun, data_type: boolean, description: "Whether the other scenario tables have results for this area."}
      - &note {name: note, data_type: varchar, description: "Why a value is NULL, or a caution on reading the row."}
      - {name: fewer_customers_percent, data_type: double, description: "The share of each outage's customers who are spared."}
      - {name: shorter_percent, data_type: double, description: "The share of each outage's duration that is saved."}
      - {name: is_plan, data_type: boolean, description: "Whether it is the chosen plan, and not a scenario of the settings."}

  - name: gridres__scenario_benefits
    description: >-
      One row for each scenario, area, size class and metric: the mean over events before and after. What is left of
      an event stays in its class, and counts as 0 if nothing is.
    config:
      contract: {enforced: true}
      meta: {settings: [snapshots, snapshots_relation]}
    data_tests:
      - gridres_key: {arguments: {columns: [scenario, area, size_class, metric]}}
    columns:
      - &scenario
        name: scenario
        data_type: varchar
        description: Joins scenarios.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__scenarios')", field: scenario}}
      - &area {name: area, data_type: varchar, description: "Joins areas, or all for the whole utility."}
      - name: size_class
        data_type: varchar
        description: "small, medium or large, by the event's size in history; or all."
        data_tests:
          - accepted_values: {arguments: {values: [small, medium, large, all]}}
      - {name: metric, data_type: varchar, description: "A column of events."}
      - {name: events, data_type: bigint, description: "Events of the class that have a value of the metric."}
      - {name: base_mean, data_type: double, description: "Their mean in history, in the metric's unit."}
      - {name: scenario_mean, data_type: double, description: "Their mean after the rerun, averaged over the repeats."}
      - {name: change_percent, data_type: double, description: "The change of the mean. Negative is a cut."}
      - &margin_percent {name: margin_percent, data_type: double, description: "The 99% margin of change_percent that is due to the repeats, in percentage points."}
      - &change_percent_fit_low {name: change_percent_fit_low, data_type: double, description: "The lower of change_percent by the least-squares and the Poisson fit. NULL unless it rests on a fit and both give a result."}
      - &change_percent_fit_high {name: change_percent_fit_high, data_type: double, description: "The higher of the two."}
      - {name: mean_event_change_percent, data_type: double, description: "The mean of each event's own change, which weighs all events alike. It skips those whose base is 0."}
      - {name: mean_event_margin_percent, data_type: double, description: "Its 99% margin that is due to the repeats, in percentage points."}
      - *note

  - name: gridres__scenario_events
    description: >-
      One row for each scenario and event, in the areas where the scenario is rerun: the event's metrics afterwards,
      as means over the repeats, and before.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [scenario, event_id]}}
    columns:
      - *scenario
      - name: event_id
        data_type: varchar
        description: Joins events.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__events')", field: event_id}}
      - &scenario_events_area {name: area, data_type: varchar, description: "Joins areas."}
      - {name: started_at, data_type: timestamp, description: "When the event started in history, in UTC."}
      - {name: size_class, data_type: varchar, description: "By its size in history."}
      - {name: event_size, data_type: double, description: "Outages left."}
      - {name: outage_hours, data_type: double, description: "The sum of their durations."}
      - {name: event_duration_hours, data_type: double, description: "The time for which any event left is under way."}
      - {name: time_to_first_restore_hours, data_type: double, description: "From first start to first restore: the mean over the events left."}
      - {name: restore_duration_hours, data_type: double, description: "The time for which any event left is between its first and last restore."}
      - {name: restore_rate_per_hour, data_type: double, description: "The mean over the events left that have one. NULL if the event had none, or is never left with one."}
      - {name: outage_rate_per_hour, data_type: double, description: "The mean over the events left that have one. NULL if the event had none, or is never left with one."}
      - {name: customers_out, data_type: double, description: "Customers of the outages left."}
      - {name: customer_hours, data_type: double, description: "Their hours without power."}
      - {name: cost_per_customer, data_type: double, description: "The cost of those hours for each customer served, on the scale of the risk indices."}
      - {name: base_event_size, data_type: bigint, description: "event_size in history."}
      - {name: base_outage_hours, data_type: double, description: "outage_hours in history."}
      - {name: base_event_duration_hours, data_type: double, description: "event_duration_hours in history."}
      - {name: base_time_to_first_restore_hours, data_type: double, description: "time_to_first_restore_hours in history."}
      - {name: base_restore_duration_hours, data_type: double, description: "restore_duration_hours in history."}
      - {name: base_restore_rate_per_hour, data_type: double, description: "restore_rate_per_hour in history."}
      - {name: base_outage_rate_per_hour, data_type: double, description: "outage_rate_per_hour in history."}
      - {name: base_customers_out, data_type: bigint, description: "customers_out in history."}
      - {name: base_customer_hours, data_type: double, description: "customer_hours in history."}
      - {name: base_cost_per_customer, data_type: double, description: "cost_per_customer in history."}
      - {name: customer_hours_avoided, data_type: double, description: "base_customer_hours less customer_hours."}
      - {name: customer_hours_avoided_fit_low, data_type: double, description: "The lower of customer_hours_avoided by the least-squares and the Poisson fit. NULL unless it rests on a fit and both give a result."}
      - {name: customer_hours_avoided_fit_high, data_type: double, description: "The higher of the two."}
      - {name: customer_cost_avoided, data_type: double, description: "What those hours are worth to all customers. NULL until you give your own prices."}
      - {name: vanished_percent, data_type: double, description: "The share of the repeats in which none of its outages is left."}

  - name: gridres__scenario_risk
    description: >-
      One row for each scenario, area and index of risk. Each repeat gives the index anew, with c_large as it was in
      history, and what is left of an event counts as one event.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [scenario, area, metric]}}
    columns:
      - *scenario
      - *scenario_events_area
      - &index {name: metric, data_type: varchar, description: "A column of risk."}
      - &base_value {name: base_value, data_type: double, description: "Its value there."}
      - &scenario_value {name: scenario_value, data_type: double, description: "Its mean over the repeats."}
      - &index_change {name: change_percent, data_type: double, description: "The change. NULL for alec and alcri when alec is not above 0."}
      - *margin_percent
      - *change_percent_fit_low
      - *change_percent_fit_high
      - *note

  - name: gridres__utility_scenario_risk
    description: >-
      One row for each scenario and index of utility_risk: as scenario_risk, on the events that form when the areas are
      ignored. A target is solved for the utility as a whole.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [scenario, metric]}}
    columns:
      - *scenario
      - {name: area, data_type: varchar, description: "Always all."}
      - *index
      - *base_value
      - *scenario_value
      - *index_change
      - *margin_percent
      - *change_percent_fit_low
      - *change_percent_fit_high
      - *note

  - name: gridres__scenario_major_events
    description: >-
      One row for each scenario and major event: the storm as it was, and as it is expected to have been. Hardening in
      mph is by the chosen fit.
    config:
      contract: {enforced: true}
      meta: {settings: [snapshots, snapshots_relation]}
    data_tests:
      - gridres_key: {arguments: {columns: [scenario, major_event_id]}}
    columns:
      - *scenario
      - {name: major_event_id, data_type: varchar, description: "Joins major_events."}
      - {name: name, data_type: varchar, description: "The major event's name there."}
      - {name: first_date, data_type: date, description: "Its first local day."}
      - {name: worst_rank, data_type: bigint, description: "Its rank there: 1 is the worst storm."}
      - {name: base_outages, data_type: bigint, description: "Its outages in history."}
      - {name: outages, data_type: double, description: "Those left."}
      - {name: base_customers_interrupted, data_type: bigint, description: "The sum of their customers in history."}
      - {name: customers_interrupted, data_type: double, description: "Those left."}
      - {name: base_customer_hours, data_type: double, description: "Their hours without power in history."}
      - {name: customer_hours, data_type: double, description: "Those left."}
      - {name: customer_hours_avoided, data_type: double, description: "base_customer_hours less customer_hours."}
      - {name: customer_hours_avoided_percent, data_type: double, description: "That as a share of base_customer_hours."}
      - {name: base_peak_customers_out, data_type: bigint, description: "The most customers out at once in history. Both peaks are estimates where major_events.is_curve_estimated."}
      - {name: peak_customers_out, data_type: double, description: "The peak of the expected curve of customers out. Hardening is random, and any one outcome of it tends to peak a little higher."}
      - {name: base_customer_cost, data_type: double, description: "What it cost the customers in history. NULL until you give your own prices."}
      - {name: customer_cost, data_type: double, description: "What is left of that."}
      - {name: customer_cost_avoided, data_type: double, description: "base_customer_cost less customer_cost."}
      - *note

  - name: gridres__scenario_economics
    description: >-
      One row for each scenario and area: what would have been avoided in a year, against history. A scenario's costs,
      and all that follows from them, are on the area all, unless the scenario changes the weather. Money is NULL
      until you give your own prices. A _low and _high hold the middle 19 in 20 of the histories that resample the
      record's weeks; where a few storms carry the total, the long-run mean can well lie above them.
    config:
      contract: {enforced: true}
      meta: {settings: [discount_rate, price_year, restoration_cost_per_outage]}
    data_tests:
      - gridres_key: {arguments: {columns: [scenario, area]}}
    columns:
      - *scenario
      - *area
      - {name: years, data_type: double, description: "The years that the benefits are spread over; for wind_only hardening, those that the wind record covers. For all, the longest of any area."}
      - {name: customer_hours_avoided_per_year, data_type: double, description: "Customer hours without power avoided in a year. Negative where the scenario adds some."}
      - {name: customer_hours_avoided_per_year_low, data_type: double, description: "Lower end of customer_hours_avoided_per_year over a range of resampled histories."}
      - {name: customer_hours_avoided_per_year_high, data_type: double, description: "Upper end of that range."}
      - {name: customer_hours_avoided_per_year_fit_low, data_type: double, description: "The lower of customer_hours_avoided_per_year by the least-squares and the Poisson fit. NULL unless it rests on a fit and both give a result."}
      - {name: customer_hours_avoided_per_year_fit_high, data_type: double, description: "The higher of the two."}
      - {name: saidi_minutes_avoided_per_year, data_type: double, description: "Those hours as minutes for each customer served."}
      - {name: saidi_minutes_avoided_per_year_low, data_type: double, description: "Lower end of saidi_minutes_avoided_per_year over a range of resampled histories."}
      - {name: saidi_minutes_avoided_per_year_high, data_type: double, description: "Upper end of that range."}
      - {name: saidi_minutes_avoided_per_year_fit_low, data_type: double, description: "The lower of saidi_minutes_avoided_per_year by the least-squares and the Poisson fit. NULL unless it rests on a fit and both give a result."}
      - {name: saidi_minutes_avoided_per_year_fit_high, data_type: double, description: "The higher of the two."}
      - {name: customer_cost_avoided_per_year, data_type: double, description: "What they are worth to the customers."}
      - {name: customer_cost_avoided_per_year_low, data_type: double, description: "Lower end of customer_cost_avoided_per_year over a range of resampled histories."}
      - {name: customer_cost_avoided_per_year_high, data_type: double, description: "Upper end of that range."}
      - {name: customer_cost_avoided_per_year_fit_low, data_type: double, description: "The lower of customer_cost_avoided_per_year by the least-squares and the Poisson fit. NULL unless it rests on a fit and both give a result."}
      - {name: customer_cost_avoided_per_year_fit_high, data_type: double, description: "The higher of the two."}
      - name: worst_event_id
        data_type: varchar
        description: The event in which the scenario avoids the most customer hours. Joins events.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__events')", field: event_id}}
      - {name: worst_event_share_percent, data_type: double, description: "That one event's share of all the customer hours avoided."}
      - {name: cost, data_type: double, description: "Money spent at the start."}
      - {name: annual_cost, data_type: double, description: "Money spent at the end of each year."}
      - {name: lifetime_years, data_type: double, description: "The years over which benefits and annual costs run."}
      - {name: discount_rate, data_type: double, description: "The yearly rate for present values."}
      - {name: present_value_of_benefits, data_type: double, description: "The customer cost avoided at the end of each year of the lifetime, discounted."}
      - {name: present_value_of_benefits_low, data_type: double, description: "Lower end of present_value_of_benefits over a range of resampled histories."}
      - {name: present_value_of_benefits_high, data_type: double, description: "Upper end of that range."}
      - {name: present_value_of_costs, data_type: double, description: "cost, and annual_cost over the lifetime, discounted."}
      - {name: most_worth_spending, data_type: double, description: "The cost at the start at which the scenario breaks even, after any annual_cost. It needs lifetime_years, and no cost. Negative where annual_cost alone exceeds the benefit."}
      - {name: most_worth_spending_low, data_type: double, description: "Lower end of most_worth_spending over a range of resampled histories."}
      - {name: most_worth_spending_high, data_type: double, description: "Upper end of that range."}
      - {name: net_present_value, data_type: double, description: "The present value of the benefits less that of the costs."}
      - {name: net_present_value_low, data_type: double, description: "Lower end of net_present_value over a range of resampled histories."}
      - {name: net_present_value_high, data_type: double, description: "Upper end of that range."}
      - {name: net_present_value_fit_low, data_type: double, description: "The lower of net_present_value by the least-squares and the Poisson fit. NULL unless it rests on a fit and both give a result."}
      - {name: net_present_value_fit_high, data_type: double, description: "The higher of the two."}
      - {name: benefit_cost_ratio, data_type: double, description: "The present value of the benefits over that of the costs."}
      - {name: benefit_cost_ratio_low, data_type: double, description: "Lower end of benefit_cost_ratio over a range of resampled histories."}
      - {name: benefit_cost_ratio_high, data_type: double, description: "Upper end of that range."}
      - {name: benefit_cost_ratio_fit_low, data_type: double, description: "The lower of benefit_cost_ratio by the least-squares and the Poisson fit. NULL unless it rests on a fit and both give a result."}
      - {name: benefit_cost_ratio_fit_high, data_type: double, description: "The higher of the two."}
      - {name: benefit_cost_ratio_without_worst_event, data_type: double, description: "That ratio, had the worst event not happened."}
      - {name: payback_years, data_type: double, description: "cost over the yearly benefit net of annual_cost, not discounted. NULL if it never pays back."}
      - {name: payback_years_low, data_type: double, description: "Lower end of payback_years over a range of resampled histories."}
      - {name: payback_years_high, data_type: double, description: "Upper end of that range."}
      - *note
      - {name: price_year, data_type: bigint, description: "The year whose money the figures are in, where that is known."}
      - {name: customer_cost_beyond_table_percent, data_type: double, description: "With interruption_costs, the share of the customer cost avoided that comes from continuing the table's last slope."}
      - {name: outages_avoided_per_year, data_type: double, description: "Outages that do not happen in a year."}
      - {name: restoration_cost_avoided_per_year, data_type: double, description: "Those times restoration_cost_per_outage: the utility's own saving, which no column above includes."}
      - {name: restoration_cost_avoided_per_year_low, data_type: double, description: "Lower end of restoration_cost_avoided_per_year over a range of resampled histories."}
      - {name: restoration_cost_avoided_per_year_high, data_type: double, description: "Upper end of that range."}
      - {name: present_value_of_restoration_cost_avoided, data_type: double, description: "That saving over the lifetime, discounted."}
      - {name: net_present_value_with_restoration_cost, data_type: double, description: "net_present_value with that added."}
      - {name: benefit_cost_ratio_with_restoration_cost, data_type: double, description: "benefit_cost_ratio with that among the benefits."}

  - name: gridres__lever_benefits
    description: >-
      One row for each area, lever, size class and metric: the main table of Ahmad and Dobson (2024). Hardening, earlier
      restoration and faster restoration are each set to cut the outage hours of large events by 10%, whatever scenarios
      are listed. Empty with scenarios: [], and from counts of customers out.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [area, lever, size_class, metric]}}
    columns:
      - *scenario_events_area
      - &lever {name: lever, data_type: varchar, description: "hardening, earlier_restoration or faster_restoration."}
      - {name: size_class, data_type: varchar, description: "small, medium or large, by the event's size in history; or all."}
      - {name: metric, data_type: varchar, description: "A column of events."}
      - {name: events, data_type: bigint, description: "Events of the class that have a value of the metric."}
      - {name: base_mean, data_type: double, description: "Their mean in history, in the metric's unit."}
      - {name: change_percent, data_type: double, description: "The change of the mean. Negative is a cut."}
      - *margin_percent
      - {name: cut_size_class, data_type: varchar, description: "The class whose outage hours fall by 10%: large, or else the largest that the area has."}
      - {name: earlier_hours, data_type: double, description: "How much earlier the restores must come for that."}
      - {name: faster_factor, data_type: double, description: "The factor on the time from an event's first restore to each later one that does it."}
      - *note

  - name: gridres__lever_events
    description: >-
      One row for each lever of lever_benefits and each event that is large in cost: how far that cost is expected to fall.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [lever, event_id]}}
    columns:
      - *lever
      - {name: event_id, data_type: varchar, description: "Joins events."}
      - *scenario_events_area
      - {name: cost_per_customer, data_type: double, description: "Its cost in history for each customer served, on the scale of the risk indices."}
      - {name: total_cost, data_type: double, description: "That cost for all customers together."}
      - {name: cost_cut_percent, data_type: double, description: "The share of it that the lever saves."}
