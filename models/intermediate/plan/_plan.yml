version: 2

models:
  - name: int_gridres__project_appraisals
    description: >-
      One row for each set of projects that is appraised: each project alone, and the plan, whose project is NULL.
    config: &settings
      meta:
        settings: [budget, plan_for, discount_rate, seed, timezone, price_year, restoration_cost_per_outage]

  - name: int_gridres__plan_outages
    description: >-
      One row for each outage that the plan touches, with the shares of its chance, its customers and its duration that
      the selected projects together leave.
    config: *settings
