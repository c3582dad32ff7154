version: 2

models:
  - name: int_gridres__interruptions
    config: {meta: {settings: [timezone]}}
    description: >
      One row for each area, local day, cause, circuit and kind of work (planned or not): the totals of the outages
      longer than five minutes that start on that day.
  - name: int_gridres__interruption_lengths
    config: {meta: {settings: [area_by, max_station_km, timezone]}}
    description: >
      One row for each unplanned interruption, or each stage of one, with its area, local day, length and customers.
      The momentary ones that min_outage_minutes sets aside are among them.
