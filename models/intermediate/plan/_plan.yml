version: 2

models:
  - name: int_gridres__project_appraisals
    description: >-
      One row for each set of projects that is appraised: each project alone, and the plan, whose project is NULL. The
      plan's row also holds, as lists, its years, limits, frontier, backtest, outages and findings, so that the projects
      are matched to the outages only once.
    config:
      meta:
        settings: [budget, plan_for, plan_limits, discount_rate, seed, timezone, price_year, restoration_cost_per_outage]

  - name: int_gridres__plan_outages
    description: >-
      One row for each outage that the plan touches, with the shares of its chance, its customers and its duration that
      the selected projects together leave, once all are in service.
