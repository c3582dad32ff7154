version: 2

models:
  - name: lnd_gridres__interruption_costs
    config:
      meta:
        settings: [interruption_costs, interruption_costs_relation, customer_mix, price_year]
    description: One row for each class and duration of the table that `interruption_costs` names.
