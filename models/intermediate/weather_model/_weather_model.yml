version: 2

models:
  - name: int_gridres__weather_days
    config: {meta: {settings: [timezone]}}
    description: One row for each station and local day whose wind is known, with the measures of the daily outage model.
  - name: int_gridres__area_days
    config: {meta: {settings: [timezone]}}
    description: One row for each local day of each area that may get a daily outage model, with its outages and weather.
