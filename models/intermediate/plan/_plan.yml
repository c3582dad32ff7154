version: 2

models:
  - name: int_gridres__planning
    description: >-
      One row: the projects appraised, and the plan chosen and tested. One matching of projects to outages gives them
      all, so each column is a list of the rows of one table.
    config:
      meta:
        settings: [budget, plan_for, discount_rate, seed, timezone, price_year, restoration_cost_per_outage]

  - name: int_gridres__plan
    description: One row if a plan was chosen that has projects. Its lifetime is NULL unless they all have the same.

  - name: int_gridres__plan_outages
    description: >-
      One row for each outage that the plan touches, with the shares of its chance, its customers and its duration that
      the selected projects together leave.
