version: 2

models:
  - name: gridres__project_benefits
    description: >-
      One row for each candidate project, as if it alone were built, in the plan's first year. Projects overlap, so their
      benefits do not add up: see portfolio.
    config: {contract: {enforced: true}}
    data_tests:
      - gridres_key: {arguments: {columns: [project]}}
    columns:
      - {name: project, data_type: varchar, description: "Its name in the sheet, followed by its unit if it has one."}
      - {name: rank, data_type: bigint, description: "By its own worth, in what the plan maximises, for each unit of cost. 1 is the best."}
      - {name: is_selected, data_type: boolean, description: "It is in the plan. False for all without a budget."}
      - {name: build_year, data_type: bigint, description: "The year in which the plan builds and pays for it. It serves from the next. NULL unless it is selected."}
      - {name: selected_in_histories_percent, data_type: double, description: "Of the resampled histories, those whose own plan has it. NULL without a budget."}
      - {name: is_required, data_type: boolean, description: "It is in every plan."}
      - {name: earliest_year, data_type: bigint, description: "It is built no sooner."}
      - {name: treatment, data_type: varchar, description: "The name of its row in the sheet, which all the candidates of a row with cost_per share."}
      - {name: unit, data_type: varchar, description: "The circuit or other unit of the inventory that it is on. NULL without cost_per."}
      - {name: quantity, data_type: double, description: "The unit's miles, or whatever else cost_per names."}
      - {name: choose_one_of, data_type: varchar, description: "A group, of which at most one project is built."}
      - {name: filter, data_type: varchar, description: "The outages that it touches, in words. NULL for all."}
      - {name: harden_percent, data_type: double, description: "The outages that it prevents."}
      - {name: fewer_customers_percent, data_type: double, description: "The customers that it spares in each outage."}
      - {name: shorter_percent, data_type: double, description: "How much shorter it makes each outage."}
      - {name: cost, data_type: double, description: "Money spent at the start."}
      - {name: annual_cost, data_type: double, description: "Money spent in each year of its lifetime."}
      - {name: lifetime_years, data_type: double, description: "How long its benefits last."}
      - &outages {name: outages, data_type: bigint, description: "The outages of the record that it touches."}
      - &historic_customer_hours_avoided_per_year {name: historic_customer_hours_avoided_per_year, data_type: double, description: "What it would have avoided of the outages as they happened."}
      - &historic_customer_hours_avoided_per_year_low {name: historic_customer_hours_avoided_per_year_low, data_type: double, description: "Low end of its range of resampled histories."}
      - &historic_customer_hours_avoided_per_year_high {name: historic_customer_hours_avoided_per_year_high, data_type: double, description: "High end of that range."}
      - &expected_customer_hours_avoided_per_year {name: expected_customer_hours_avoided_per_year, data_type: double, description: "The same with each outage shrunk toward its like, so that bad luck does not count. The plan goes by this."}
      - &expected_customer_hours_avoided_per_year_low {name: expected_customer_hours_avoided_per_year_low, data_type: double, description: "Low end of its range of resampled histories."}
      - &expected_customer_hours_avoided_per_year_high {name: expected_customer_hours_avoided_per_year_high, data_type: double, description: "High end of that range."}
      - &historic_customer_cost_avoided_per_year {name: historic_customer_cost_avoided_per_year, data_type: double, description: "The customers' cost of the historic hours avoided. NULL without prices."}
      - &historic_customer_cost_avoided_per_year_low {name: historic_customer_cost_avoided_per_year_low, data_type: double, description: "Low end of its range of resampled histories."}
      - &historic_customer_cost_avoided_per_year_high {name: historic_customer_cost_avoided_per_year_high, data_type: double, description: "High end of that range."}
      - &expected_customer_cost_avoided_per_year {name: expected_customer_cost_avoided_per_year, data_type: double, description: "The customers' cost of the expected hours avoided."}
      - &expected_customer_cost_avoided_per_year_low {name: expected_customer_cost_avoided_per_year_low, data_type: double, description: "Low end of its range of resampled histories."}
      - &expected_customer_cost_avoided_per_year_high {name: expected_customer_cost_avoided_per_year_high, data_type: double, description: "High end of that range."}
      - &present_value_of_benefits {name: present_value_of_benefits, data_type: double, description: "Of the expected customer cost avoided, at the end of each year in service, at discount_rate."}
      - &present_value_of_benefits_low {name: present_value_of_benefits_low, data_type: double, description: "Low end of its range of resampled histories."}
      - &present_value_of_benefits_high {name: present_value_of_benefits_high, data_type: double, description: "High end of that range."}
      - &present_value_of_costs {name: present_value_of_costs, data_type: double, description: "The cost, and the present value of the annual cost."}
      - &net_present_value {name: net_present_value, data_type: double, description: "The present value of benefits, less that of costs."}
      - &net_present_value_low {name: net_present_value_low, data_type: double, description: "Low end of its range of resampled histories."}
      - &net_present_value_high {name: net_present_value_high, data_type: double, description: "High end of that range."}
      - &benefit_cost_ratio {name: benefit_cost_ratio, data_type: double, description: "The one over the other. NULL for a cost of 0."}
      - &benefit_cost_ratio_low {name: benefit_cost_ratio_low, data_type: double, description: "Low end of its range of resampled histories."}
      - &benefit_cost_ratio_high {name: benefit_cost_ratio_high, data_type: double, description: "High end of that range."}
      - &historic_benefit_cost_ratio {name: historic_benefit_cost_ratio, data_type: double, description: "The same ratio with the historic benefit in place of the expected."}
      - &restoration_cost_avoided_per_year {name: restoration_cost_avoided_per_year, data_type: double, description: "The utility's own saving: outages prevented times restoration_cost_per_outage."}
      - &present_value_of_restoration_cost_avoided {name: present_value_of_restoration_cost_avoided, data_type: double, description: "Its present value."}
      - &net_present_value_with_restoration_cost {name: net_present_value_with_restoration_cost, data_type: double, description: "With that saving. If restoration_cost_per_outage is set, this is what the plan maximises."}
      - &benefit_cost_ratio_with_restoration_cost {name: benefit_cost_ratio_with_restoration_cost, data_type: double, description: "With that saving."}
      - &beyond_table_share_percent {name: beyond_table_share_percent, data_type: double, description: "The part of the historic customer cost avoided that lies beyond the longest duration of interruption_costs."}
      - &worst_event_id {name: worst_event_id, data_type: varchar, description: "The event in which it avoids the most historic hours. Joins events."}
      - &worst_event_share_percent {name: worst_event_share_percent, data_type: double, description: "That event's share of the historic hours avoided."}
      - &worst_major_event_id {name: worst_major_event_id, data_type: varchar, description: "The major event in which it avoids the most. Joins major_events."}
      - &worst_major_event_share_percent {name: worst_major_event_share_percent, data_type: double, description: "That major event's share of the historic hours avoided."}
      - &note {name: note, data_type: varchar, description: "Why a figure is NULL, or what to bear in mind."}

  - name: gridres__portfolio
    description: >-
      One row if there are projects: the best set within the budgets and limits, with overlaps counted once. Yearly
      figures hold while all its projects are in service. Present values follow the schedule, and are of first_year.
    config: {contract: {enforced: true}}
    data_tests:
      - unique: {column_name: plan_for}
    columns:
      - {name: plan_for, data_type: varchar, description: "What it maximises: net_present_value, or the expected customer_hours avoided in a year, discounted for any wait."}
      - {name: first_year, data_type: bigint, description: "The first year of budget. For a budget of one number, the year after the record."}
      - {name: last_year, data_type: bigint, description: "The last."}
      - {name: budget, data_type: double, description: "The money to spend, in all years together."}
      - {name: limits, data_type: bigint, description: "How many plan_limits it must meet."}
      - {name: projects, data_type: bigint, description: "How many are selected."}
      - &cost {name: cost, data_type: double, description: "What they cost to build."}
      - {name: annual_cost, data_type: double, description: "What they cost in each year."}
      - {name: levelised_cost_per_year, data_type: double, description: "The annual cost, and each project's cost spread over its lifetime at discount_rate."}
      - {name: cost_per_customer_per_year, data_type: double, description: "That, over the customers served in the last year. NULL without customers_served. It is no tariff: taxes and classes are left out."}
      - &upper_bound {name: upper_bound, data_type: double, description: "Proven: no set within the budgets and limits has more of what plan_for names."}
      - &optimality_gap_percent {name: optimality_gap_percent, data_type: double, description: "How far the set's exact worth lies below upper_bound. At 0 it is the best."}
      - {name: histories, data_type: bigint, description: "The resampled histories behind selected_in_histories_percent of project_benefits."}
      - {name: size_exponent, data_type: double, description: "In expected figures an outage counts for this power of its customers. Held-out years choose it; see plan.md."}
      - {name: history_share, data_type: double, description: "The part of an outage's expected hours that goes by its own. Chosen likewise."}
      - {name: cause_share, data_type: double, description: "The part of an outage's expected duration that is the mean of its cause and class, not of the utility. Chosen likewise."}
      - {name: price_year, data_type: bigint, description: "The year of its money, if known."}
      - {name: historic_share_percent, data_type: double, description: "The historic hours avoided, as a share of all customer hours."}
      - {name: expected_share_percent, data_type: double, description: "The expected hours avoided, likewise."}
      - {name: expected_saidi_minutes_avoided_per_year, data_type: double, description: "The expected hours avoided, in minutes for each customer served."}
      - *outages
      - *historic_customer_hours_avoided_per_year
      - *historic_customer_hours_avoided_per_year_low
      - *historic_customer_hours_avoided_per_year_high
      - *expected_customer_hours_avoided_per_year
      - *expected_customer_hours_avoided_per_year_low
      - *expected_customer_hours_avoided_per_year_high
      - *historic_customer_cost_avoided_per_year
      - *historic_customer_cost_avoided_per_year_low
      - *historic_customer_cost_avoided_per_year_high
      - *expected_customer_cost_avoided_per_year
      - *expected_customer_cost_avoided_per_year_low
      - *expected_customer_cost_avoided_per_year_high
      - *present_value_of_benefits
      - *present_value_of_benefits_low
      - *present_value_of_benefits_high
      - *present_value_of_costs
      - *net_present_value
      - *net_present_value_low
      - *net_present_value_high
      - *benefit_cost_ratio
      - *benefit_cost_ratio_low
      - *benefit_cost_ratio_high
      - *historic_benefit_cost_ratio
      - *restoration_cost_avoided_per_year
      - *present_value_of_restoration_cost_avoided
      - *net_present_value_with_restoration_cost
      - *benefit_cost_ratio_with_restoration_cost
      - *beyond_table_share_percent
      - *worst_event_id
      - *worst_event_share_percent
      - *worst_major_event_id
      - *worst_major_event_share_percent
      - *note

  - name: gridres__portfolio_years
    description: >-
      One row for each year of the plan: what it builds, and what the projects of earlier years give and cost in it. A
      project is in service from the year after it is built, so portfolio has the figures with all in service.
    config: {contract: {enforced: true}}
    data_tests:
      - gridres_key: {arguments: {columns: [year]}}
    columns:
      - {name: year, data_type: bigint, description: "From first_year to last_year of portfolio."}
      - {name: budget, data_type: double, description: "The year's money. What is not spent is not carried over."}
      - {name: cost, data_type: double, description: "What the projects built in this year cost to build."}
      - {name: projects, data_type: bigint, description: "How many are built in this year."}
      - {name: projects_in_service, data_type: bigint, description: "How many of earlier years are within their lifetime."}
      - {name: historic_customer_hours_avoided_per_year, data_type: double, description: "What those in service would have avoided of the outages as they happened."}
      - {name: expected_customer_hours_avoided_per_year, data_type: double, description: "What they are expected to avoid in this year, with overlaps counted once."}
      - {name: historic_customer_cost_avoided_per_year, data_type: double, description: "The customers' cost of the historic hours. NULL without prices."}
      - {name: expected_customer_cost_avoided_per_year, data_type: double, description: "The customers' cost of the expected hours, not discounted."}
      - {name: annual_cost, data_type: double, description: "The upkeep of those in service."}
      - {name: levelised_cost, data_type: double, description: "That, and the annuity of each one's cost over its lifetime at discount_rate."}
      - {name: cost_per_customer, data_type: double, description: "That, over the customers served in the record's last year. It is no revenue requirement, which needs taxes and a rate base."}
      - {name: expected_saidi_minutes_avoided_per_year, data_type: double, description: "The expected hours avoided, in minutes for each customer served."}

  - name: gridres__plan_limits
    description: One row for each of the setting plan_limits, with what the plan achieves and what the limit costs it.
    config: {contract: {enforced: true}}
    data_tests:
      - gridres_key: {arguments: {columns: [name]}}
    columns:
      - {name: name, data_type: varchar, description: "As in the settings."}
      - {name: filter, data_type: varchar, description: "The candidates that count, in words. NULL for all."}
      - {name: summed_column, data_type: varchar, description: "The column that is added up."}
      - {name: kind, data_type: varchar, description: "at_least, at_most, at_least_percent or at_most_percent. A percentage is of the sum over all the chosen projects."}
      - {name: bound, data_type: double, description: "The floor or ceiling."}
      - {name: is_each_year, data_type: boolean, description: "It holds for what is built in each year."}
      - {name: achieved, data_type: double, description: "The plan's sum or percentage. For a limit on each year, that of the year nearest to the bound. NULL without a budget."}
      - {name: is_binding, data_type: boolean, description: "Without it, a better plan was found that breaks it. Projects are lumps, so a limit can bind with room to spare."}
      - {name: worth_forgone, data_type: double, description: "How much better that plan is, in what plan_for of portfolio names. 0 unless the limit binds."}

  - name: gridres__frontier_projects
    description: One row for each budget of budget_frontier and project that is chosen under it.
    config: {contract: {enforced: true}}
    data_tests:
      - gridres_key: {arguments: {columns: [budget, project]}}
    columns:
      - {name: budget, data_type: double, description: "Joins budget_frontier."}
      - {name: project, data_type: varchar, description: "Joins project_benefits."}
      - {name: build_year, data_type: bigint, description: "The year in which it is built under that budget."}
      - {name: cost, data_type: double, description: "What it costs to build."}

  - name: gridres__budget_frontier
    description: >-
      One row for each of a range of budgets: the best set found for it under the same limits. For one year they run up
      to that beyond which money buys nothing. For several, every year's is scaled alike, from a quarter to double.
    config: {contract: {enforced: true}}
    data_tests:
      - gridres_key: {arguments: {columns: [budget]}}
    columns:
      - {name: budget, data_type: double, description: "The money to spend in all years together. The plan's own is among them."}
      - {name: cost, data_type: double, description: "What the set costs to build."}
      - {name: projects, data_type: bigint, description: "How many it has."}
      - {name: expected_customer_hours_avoided_per_year, data_type: double, description: "As in portfolio."}
      - {name: historic_customer_hours_avoided_per_year, data_type: double, description: "As in portfolio."}
      - {name: net_present_value, data_type: double, description: "With any restoration cost avoided. NULL unless it is what the plan maximises."}
      - *upper_bound
      - *optimality_gap_percent

  - name: gridres__plan_backtest
    description: >-
      One row for each way of choosing projects within the budget: what it promised from the earlier years, and what
      its levers would have avoided in the later ones.
    config: {contract: {enforced: true}}
    data_tests:
      - gridres_key: {arguments: {columns: [strategy]}}
    columns:
      - {name: strategy, data_type: varchar, description: "plan: as portfolio, from the earlier years alone. worst_first: the projects whose outages lost the most hours then, heeding no floor or percentage. hindsight: the set that avoids the most hours in the later years."}
      - {name: first_test_year, data_type: bigint, description: "The first of the later years."}
      - {name: earlier_years, data_type: double, description: "The length of the record before it."}
      - {name: later_years, data_type: double, description: "The length of the rest."}
      - {name: projects, data_type: bigint, description: "How many were chosen."}
      - *cost
      - {name: promised_customer_hours_per_year, data_type: double, description: "The expected benefit for plan, and the historic one for worst_first. Hindsight promises nothing."}
      - {name: delivered_customer_hours_per_year, data_type: double, description: "Avoided of the later years' outages as they happened."}
      - {name: promised_share_percent, data_type: double, description: "The promise as a share of all customer hours of the earlier years."}
      - {name: delivered_share_percent, data_type: double, description: "The delivery as a share of those of the later years. Shares compare better than hours, which follow the weather."}
      - {name: promised_customer_cost_per_year, data_type: double, description: "The promise in money. NULL without prices."}
      - {name: delivered_customer_cost_per_year, data_type: double, description: "The delivery in money."}
      - {name: note, data_type: varchar, description: "Why there is no result."}
