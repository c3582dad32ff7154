version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: gridres__weather_readings
    description: >-
      One row for each weather station and instant, in mph and inches. Values that were flagged, impossible or
      unreadable are NULL. Where files overlap, the last one that has a value wins.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [station, observed_at]}}
    columns:
      - &station
        name: station
        data_type: varchar
        description: The station's id, as in `stations`.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__stations')", field: station}}
      - {name: observed_at, data_type: timestamp, description: "Time of the reading, in UTC."}
      - {name: wind_mph, data_type: double, description: "Sustained wind speed, not rounded."}
      - {name: gust_mph, data_type: double, description: "Gust speed, where one was reported."}
      - {name: precipitation_in, data_type: double, description: "Water fallen since the station's last reading that has this value, snow as water, so that a sum counts nothing twice. A trace is 0."}
      - {name: snowfall_in, data_type: double, description: "Depth of new snow since the station's last reading that has this value."}
      - &snow_depth_in {name: snow_depth_in, data_type: double, description: "Depth of snow on the ground."}
      - {name: wind_direction_degrees, data_type: double, description: "The direction from which the wind blows, clockwise from north, which is 360. NULL for a calm or a variable wind."}
      - {name: temperature_f, data_type: double, description: "Air temperature."}

  - name: gridres__daily_weather
    description: >-
      One row for each weather station and day, from daily files and the daily summary rows of hourly ones. It gives
      the intensity of storms, and is never used for the wind at an outage.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [station, local_date]}}
    columns:
      - *station
      - {name: local_date, data_type: date, description: "The day as the source names it."}
      - {name: day_start_at, data_type: timestamp, description: "Start of that day, in UTC."}
      - {name: day_end_at, data_type: timestamp, description: "End of that day, in UTC."}
      - {name: fastest_2_minute_wind_mph, data_type: double, description: "The day's highest two-minute mean wind."}
      - {name: max_wind_mph, data_type: double, description: "The day's highest wind reading, from sources with no two-minute wind."}
      - {name: mean_wind_mph, data_type: double, description: "The day's mean wind."}
      - {name: gust_mph, data_type: double, description: "The day's highest gust."}
      - {name: precipitation_in, data_type: double, description: "Water fallen in the day, snow as water. A trace is 0."}
      - {name: snowfall_in, data_type: double, description: "Depth of new snow in the day."}
      - *snow_depth_in
      - {name: wind_direction_degrees, data_type: double, description: "The direction from which the day's highest wind blew, or else its prevailing one. North is 360."}
      - {name: min_temperature_f, data_type: double, description: "The day's lowest air temperature."}
      - {name: max_temperature_f, data_type: double, description: "The day's highest air temperature."}

  - name: gridres__stations
    description: >-
      One row for each weather station that has a usable reading, with what had to be assumed about it.
    config: *contract
    columns:
      - name: station
        data_type: varchar
        description: The station's id, as its weather file gives it.
        data_tests: [unique, not_null]
      - {name: name, data_type: varchar, description: "Its name, from the stations file or else the weather file."}
      - {name: latitude, data_type: double, description: "Degrees north, from the stations file or else the latest reading."}
      - {name: longitude, data_type: double, description: "Degrees east, from the stations file or else the latest reading."}
      - {name: has_wind, data_type: boolean, description: "Whether it has wind readings through the day, which outages can be set against."}
      - {name: has_daily_wind, data_type: boolean, description: "Whether it has days' highest winds in `daily_weather`."}
      - {name: has_precipitation, data_type: boolean, description: "Whether it has precipitation or snowfall, by the hour or the day."}
      - {name: readings, data_type: bigint, description: "Its rows in `weather_readings`."}
      - {name: daily_summaries, data_type: bigint, description: "Its rows in `daily_weather`."}
      - {name: rows_with_dropped_values, data_type: bigint, description: "Rows of its files with a flagged, impossible or unreadable value."}
      - {name: first_observed_at, data_type: timestamp, description: "Its first reading, or the start of its first day, in UTC."}
      - {name: last_observed_at, data_type: timestamp, description: "Its last reading, or the end of its last day, in UTC."}
      - {name: highest_wind_mph, data_type: double, description: "Its highest sustained wind, in a reading or a daily summary."}
      - {name: note, data_type: varchar, description: "A unit or clock that was assumed, or coordinates that are missing, with the remedy."}
