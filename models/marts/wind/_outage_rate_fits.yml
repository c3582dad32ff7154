version: 2

models:
  - name: gridres__outage_rate_fits
    description: >-
      One row for each area, model and method: a curve of outages an hour against the wind speed v in mph, with 99%
      intervals. The methods can differ widely, since least squares is ruled by the few highest speeds.
    config: {meta: {settings: [rate_fit, wind_from]}}
    data_tests:
      - gridres_key: {arguments: {columns: [area, model, method]}}
    columns:
      - &area {name: area, data_type: varchar, description: "Joins areas. With wind_from: nearest, a curve belongs to a station, and this joins stations."}
      - name: model
        data_type: varchar
        description: "exponential is a·exp(b·v), power is a·v^b, and exponential_plus_constant is c + a·exp(b·v)."
        data_tests:
          - accepted_values: {arguments: {values: [exponential, exponential_plus_constant, power]}}
      - name: method
        data_type: varchar
        description: "least_squares on the empirical rates, as in the study, or poisson likelihood on the counts."
        data_tests:
          - accepted_values: {arguments: {values: [least_squares, poisson]}}
      - {name: a, data_type: double, description: "The scale, in outages an hour."}
      - {name: a_low, data_type: double, description: "Lower end of its 99% interval. That of least squares is symmetric, so it can be negative."}
      - {name: a_high, data_type: double, description: "Upper end of its 99% interval."}
      - {name: b, data_type: double, description: "The growth for each mph, or the exponent of the power law."}
      - {name: b_low, data_type: double, description: "Lower end of its 99% interval."}
      - {name: b_high, data_type: double, description: "Upper end of its 99% interval."}
      - {name: c, data_type: double, description: "Outages an hour that do not depend on the wind. NULL for the models with no constant."}
      - {name: c_low, data_type: double, description: "Lower end of its 99% interval."}
      - {name: c_high, data_type: double, description: "Upper end of its 99% interval."}
      - {name: converts_mph, data_type: boolean, description: "Whether this is the fit that the setting rate_fit picks to convert mph of hardening to percent."}
      - {name: speeds, data_type: bigint, description: "The points fitted: whole speeds with exposure. The power law leaves out 0 mph."}
      - {name: outages, data_type: bigint, description: "Outages at those speeds."}
      - {name: rmse_per_hour, data_type: double, description: "Root mean square difference between the empirical rates and the curve."}
      - {name: dispersion, data_type: double, description: "Poisson fits: the counts' variance about the curve over what chance gives. Above 1 it widens the intervals."}
      - {name: note, data_type: varchar, description: "Why there is no fit, or a caution on reading it."}

  - name: gridres__outage_rate_curves
    description: >-
      One row for each fitted curve of outage_rate_fits and each whole wind speed in the range observed.
    data_tests:
      - gridres_key: {arguments: {columns: [area, model, method, wind_mph]}}
    columns:
      - *area
      - {name: model, description: "As in outage_rate_fits."}
      - {name: method, description: "As in outage_rate_fits."}
      - {name: wind_mph, description: "The wind speed. With area, joins outage_rates."}
      - {name: outages_per_hour, description: "The fitted rate."}
      - {name: outages_per_hour_low, description: "Lower edge of the curve's 99% confidence band, at least 0. Single speeds scatter more widely."}
      - {name: outages_per_hour_high, description: "Upper edge of that band."}
