version: 2

models:
  - name: gridres__storm_frequency
    description: >-
      One row for each round size of storm: how often the whole utility has one at least that large. A storm is a major
      event that does not rest on few records, so the smallest sizes leave out days that did not stand out. No area or
      link setting changes it.
    data_tests:
      - gridres_key: {arguments: {columns: [metric, at_least], nullable: true}}
    columns:
      - {name: metric, description: "What the size is of: peak_customers_out or customer_hours, as in major_events."}
      - {name: at_least, description: "The size: 1, 2 or 5 times a power of ten, from below the least storm to above the worst. NULL with no storm."}
      - {name: storms, description: "The storms on record of that size or more."}
      - {name: times_a_year, description: "Those over the years covered. NULL for a record of under a year."}
      - {name: times_a_year_low, description: "The lower end of its exact 95% Poisson interval."}
      - {name: times_a_year_high, description: "The upper end of that interval."}
      - {name: note, description: "Why a figure is NULL."}

  - name: gridres__bad_years
    description: >-
      One row for each scenario (history for none), area (and all) and return period: the yearly total, with major
      event days, that one year in so many passes. It comes from simulated years, which every scenario shares. Levels
      do not add up over areas, and an area's are good to two significant figures at most.
    config: {meta: {settings: [cost_per_customer_hour, method, price_year, seed, snapshots, snapshots_relation, timezone]}}
    data_tests:
      - gridres_key: {arguments: {columns: [scenario, area, return_period_years]}}
    columns:
      - {name: scenario, description: "history, or a scenario, which joins scenarios. The plan's has is_plan there."}
      - {name: area, description: "Joins areas, or all for the whole utility."}
      - {name: return_period_years, description: "2, 5, 10, 20 or 50. The level of 10 is passed in one year of ten, and that of 2 is the median year."}
      - {name: saidi_minutes, description: "The level of SAIDI. Like the other two, NULL for a period over four times the years covered."}
      - {name: customer_hours, description: "The level of customer hours."}
      - {name: customer_cost, description: "The level of the customers' cost of unplanned outages, at your own prices. NULL without them."}
      - {name: note, description: "Why a figure is NULL, a caution on the scenario, or history's level without the major events that rest on few records."}
