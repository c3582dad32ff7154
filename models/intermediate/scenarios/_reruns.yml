version: 2

models:
  - name: int_gridres__reruns
    description: >
      One row for each result of the reruns, in the column of its grain, such as of_area. One pass gives them all,
      none follows from another, and a Python model returns one table. Read it only through the two models below and
      the marts scenario_events, scenario_major_events, lever_benefits and lever_events, which have plain columns.
    config:
      meta:
        settings: [
          c_large, discount_rate, event_link_km, large_event_size, major_events, method, price_year, rate_fit,
          repeats, rounding, scenarios, seed, wind_from
        ]

  - name: int_gridres__rerun_areas
    description: >
      One row for each scenario and area, and for all where there are several: the scenario as given and as solved,
      and what it avoids in a year. A column that ends in _other is by the other fit of the outage rate, and one in
      _worst is the part of the worst event.

  - name: int_gridres__rerun_metrics
    description: >
      One row for each scenario, area, size class and metric: the mean change over the repeats, with its margin. An
      index of risk has no size class; for the area all, it is of the events that ignore the areas.
