version: 2

models:
  - name: int_gridres__years
    config: {meta: {settings: [first_test_year, timezone]}}
    description: >
      One row for each local year that the record touches: how much of it is covered, and the first year that
      backtests predict.
  - name: int_gridres__pooled_gaps
    description: >
      One row for each area and event size, over all years and again (`is_training`) over the years that backtests
      fit on: the mean and deviation of the gaps between starts and between restores. The delay to the first restore
      and the customers per outage are those of all the area's sizes together.
