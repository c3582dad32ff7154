version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: inp_gridres__stations
    description: One row for each station that has a usable reading, with its place and what it measures.
    config: *contract
    columns:
      - name: station
        data_type: varchar
        description: The station's id.
        data_tests: [unique, not_null]
      - {name: name, data_type: varchar, description: "The station's name."}
      - &latitude {name: latitude, data_type: double, description: "Degrees north."}
      - &longitude {name: longitude, data_type: double, description: "Degrees east."}
      - {name: has_wind, data_type: boolean, description: "Whether it has wind readings through the day."}
      - {name: has_daily_wind, data_type: boolean, description: "Whether it has days' highest winds."}
      - {name: has_precipitation, data_type: boolean, description: "Whether it has precipitation or snowfall."}
      - {name: note, data_type: varchar, description: "What had to be assumed, with the remedy."}
      - {name: unit_doubt, data_type: varchar, description: "Where its rows give different speeds for the same times."}
      - {name: place_doubt, data_type: varchar, description: "Its places, if they are over 10 km apart."}
      - {name: percent_elsewhere, data_type: double, description: "The share of its readings made that far from its usual place."}

  - name: inp_gridres__storms
    description: One row for each NOAA storm record.
    config: *contract
    columns:
      - name: storm_id
        data_type: varchar
        description: NOAA's EVENT_ID.
        data_tests: [unique, not_null]
      - {name: event_type, data_type: varchar, description: "NOAA's type of event."}
      - {name: state, data_type: varchar, description: "The state, as written."}
      - {name: place_name, data_type: varchar, description: "The county or forecast zone, as written."}
      - {name: started_at, data_type: timestamp, description: "The start, in UTC."}
      - {name: ended_at, data_type: timestamp, description: "The end, in UTC. A record with no end ends as it starts."}
      - *latitude
      - *longitude
      - {name: magnitude, data_type: double, description: "Knots for wind and inches for hail."}
      - &source_file {name: source_file, data_type: varchar, description: "The file, with the worksheet or the member of the archive."}
      - &source_line {name: source_line, data_type: bigint, description: "The line on which the row begins, as an editor counts."}

  - name: inp_gridres__weather_rejects
    description: One row for each row of a weather or storm file of which some value was dropped.
    config: *contract
    columns:
      - *source_file
      - *source_line
      - {name: station, data_type: varchar, description: "The station's id; NULL for a storm record."}
      - {name: reason, data_type: varchar, description: "One of flagged, impossible, unreadable, no_such_time, and empty at a station with no reading."}
      - {name: is_whole_row, data_type: boolean, description: "Whether nothing of the row was kept."}

  - name: inp_gridres__weather_readings
    description: One row for each station and instant.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [station, observed_at]}}
    columns:
      - &station {name: station, data_type: varchar, description: "The station's id, as in `stations`."}
      - {name: observed_at, data_type: timestamp, description: "Time of the reading, in UTC."}
      - {name: wind_mph, data_type: double, description: "Sustained wind speed, not rounded."}
      - {name: gust_mph, data_type: double, description: "Gust speed, where one was reported."}
      - {name: precipitation_in, data_type: double, description: "Water fallen since the station's last reading that has this value, snow as water, so that a sum counts nothing twice. A trace is 0."}
      - {name: snowfall_in, data_type: double, description: "Depth of new snow since the station's last reading that has this value."}
      - &snow_depth_in {name: snow_depth_in, data_type: double, description: "Depth of snow on the ground."}
      - {name: wind_direction_degrees, data_type: double, description: "The direction from which the wind blows, clockwise from north, which is 360. NULL for a calm or a variable wind."}
      - {name: temperature_f, data_type: double, description: "Air temperature."}

  - name: inp_gridres__daily_weather
    description: One row for each station and day that a daily file or a summary row covers.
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
