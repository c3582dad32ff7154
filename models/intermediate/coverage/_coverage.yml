version: 2

models:
  - name: int_gridres__outage_coverage
    config: {meta: {settings: [covered, not_covered, period_end, period_start, timezone]}}
    description: >
      One row for each area (and `all`) and stretch of local days: whether the outage records cover it. Empty with
      counts of customers out, which need the period that follows from this.
    columns:
      - {name: kind, description: "`covered`, `thin` (covered too), `gap`, `absent` (before an area joins the record or after it leaves) or `declared`."}
      - {name: outages_a_day, description: "The area's mean over all its covered days."}
  - name: int_gridres__coverage
    config: {meta: {settings: [not_covered, timezone]}}
    description: The same, with the places that have counts of customers out. Their gaps are of the kind `no_counts`.
  - name: int_gridres__covered_days
    description: >
      One row for each day of the years that the period touches: whether it is covered, the whole utility's divisor,
      and the areas whose records are lacking.
