version: 2

models:
  - name: int_gridres__flagged_outages
    config: {meta: {scratch: true}}
    description: One row for each outage kept, with what the variations of `sensitivity` need.
  - name: int_gridres__relinked_outages
    description: >-
      One row for each outage kept, with the first outage of its event in the whole utility, and the number of its event
      under each variation, in its area and in the utility. It is -1 where the variation leaves the outage out, and
      -2 where the outage starts so late in its event as to chain it.
  - name: int_gridres__variations
    description: One row for each risk index or year's SAIDI, area (and `all`) and variation that can move it.
  - name: int_gridres__utility_events
    description: "One row for each event of the whole utility: those that `area_by: none` would form."
  - name: int_gridres__utility
    description: "One row, with what `areas` would hold under `area_by: none`."
