version: 2

models:
  - name: inp_gridres__stations
    description: One row for each station that has a usable reading, with its place and what it measures.
    columns:
      - {name: station, description: "The station's id."}
      - {name: name, description: "The station's name."}
      - {name: latitude, description: "Degrees north."}
      - {name: longitude, description: "Degrees east."}
      - {name: has_wind, description: "Whether it has wind readings through the day."}
      - {name: has_daily_wind, description: "Whether it has days' highest winds."}
      - {name: has_precipitation, description: "Whether it has precipitation or snowfall."}
      - {name: note, description: "What had to be assumed, with the remedy."}

  - name: inp_gridres__storms
    description: One row for each NOAA storm record.
    columns:
      - {name: storm_id, description: "NOAA's EVENT_ID."}
      - {name: event_type, description: "NOAA's type of event."}
      - {name: state, description: "The state, as written."}
      - {name: place_name, description: "The county or forecast zone, as written."}
      - {name: started_at, description: "The start, in UTC."}
      - {name: ended_at, description: "The end, in UTC. A record with no end ends as it starts."}
      - {name: latitude, description: "Degrees north."}
      - {name: longitude, description: "Degrees east."}
      - {name: magnitude, description: "Knots for wind and inches for hail."}
      - {name: source_file, description: "The file, with the worksheet or the member of the archive."}
      - {name: source_line, description: "The line on which the row begins, as an editor counts."}

  - name: inp_gridres__weather_rejects
    description: One row for each row of a weather or storm file of which some value was dropped.
    columns:
      - {name: source_file, description: "The file, with the worksheet or the member of the archive."}
      - {name: source_line, description: "The line on which the row begins, as an editor counts."}
      - {name: station, description: "The station's id; NULL for a storm record."}
      - {name: reason, description: "One of flagged, impossible, unreadable and no_such_time."}
      - {name: is_whole_row, description: "Whether nothing of the row was kept."}

  - name: inp_gridres__weather_readings
    description: One row for each station and instant.
  - name: inp_gridres__daily_weather
    description: One row for each station and day that a daily file or a summary row covers.
