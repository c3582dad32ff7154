version: 2

models:
  - name: inp_gridres__interruption_costs
    description: One row for each customer class and duration that has a cost. Empty without `interruption_costs`.
    config:
      meta: {settings: [interruption_costs, interruption_costs_relation, customer_mix, price_index, price_year]}
    data_tests:
      - gridres_key: {arguments: {columns: [customer_class, duration_hours]}}
    columns:
      - {name: customer_class, data_type: varchar, description: "Matches an outage's class in any case or spacing."}
      - {name: duration_hours, data_type: double, description: "The length of the interruption; 0 for a momentary one."}
      - {name: cost_per_customer, data_type: double, description: "What the whole interruption costs one customer."}
      - {name: customer_share, data_type: double, description: "The class's share of the customers, by `customer_mix`. NULL without one."}
      - {name: price_year, data_type: bigint, description: "The year whose money the cost is in, where that is known."}
      - {name: class_pattern, data_type: varchar, description: "A regular expression for the class's names, in lower case and with only their letters and digits."}
