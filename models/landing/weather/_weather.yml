version: 2

models:
  - name: lnd_gridres__weather
    config:
      meta:
        settings: [
          stations, weather, weather_columns, weather_relation, weather_timezone, weather_units
        ]
    description: One row of text for each row of a weather file, with the units and clock that its format implies.
    columns:
      - {name: sheet_number, description: "The sheet's place in the order of reading, from 1."}
      - {name: source_file, description: "The file, with the worksheet or the member of the archive."}
      - {name: source_line, description: "The line on which the row begins, as an editor counts."}
      - {name: is_misaligned, description: "Whether the row has cells too many or too few."}
      - {name: station, description: "The station's id."}
      - {name: name, description: "The station's name."}
      - {name: latitude, description: "The latitude, as written."}
      - {name: longitude, description: "The longitude, as written."}
      - {name: time, description: "The time or day, as written."}
      - {name: typed_time, description: "The time, where a table holds it as a timestamp."}
      - {name: typed_latitude, description: "The latitude, where a table holds it as a number."}
      - {name: typed_longitude, description: "The longitude, where a table holds it as a number."}
      - {name: is_daily, description: "Whether the row sums up a day."}
      - {name: is_running_total, description: "Whether precipitation counts from the last routine report."}
      - {name: is_standard_time, description: "Whether the clock ignores daylight saving."}
      - {name: utc_offset_minutes, description: "The clock's offset from UTC, where the format fixes it."}
      - {name: utc_day_and_time, description: "The DDHHMM of the row's METAR text, which is in UTC."}
      - {name: timezone, description: "The clock's IANA zone, where the file or its format gives one."}
      - {name: note, description: "What had to be assumed, with the remedy."}
      - {name: wind_text, description: "The sustained wind, or a day's highest, as written."}
      - {name: wind_unit, description: "Its unit."}
      - {name: wind_is_flagged, description: "Whether it failed the source's checks."}
      - {name: wind_number, description: "Its value, where a table holds it as a number."}
      - {name: gust_text, description: "The gust, as written."}
      - {name: gust_unit, description: "Its unit."}
      - {name: gust_is_flagged, description: "Whether it failed the source's checks."}
      - {name: gust_number, description: "Its value, where a table holds it as a number."}
      - {name: fastest_2_minute_wind_text, description: "The day's fastest two-minute wind, as written."}
      - {name: fastest_2_minute_wind_unit, description: "Its unit."}
      - {name: fastest_2_minute_wind_is_flagged, description: "Whether it failed the source's checks."}
      - {name: fastest_2_minute_wind_number, description: "Its value, where a table holds it as a number."}
      - {name: mean_wind_text, description: "The day's mean wind, as written."}
      - {name: mean_wind_unit, description: "Its unit."}
      - {name: mean_wind_is_flagged, description: "Whether it failed the source's checks."}
      - {name: mean_wind_number, description: "Its value, where a table holds it as a number."}
      - {name: precipitation_text, description: "The precipitation, as written."}
      - {name: precipitation_unit, description: "Its unit."}
      - {name: precipitation_is_flagged, description: "Whether it failed the source's checks."}
      - {name: precipitation_number, description: "Its value, where a table holds it as a number."}
      - {name: snowfall_text, description: "The new snow, as written."}
      - {name: snowfall_unit, description: "Its unit."}
      - {name: snowfall_is_flagged, description: "Whether it failed the source's checks."}
      - {name: snowfall_number, description: "Its value, where a table holds it as a number."}
      - {name: snow_depth_text, description: "The snow on the ground, as written."}
      - {name: snow_depth_unit, description: "Its unit."}
      - {name: snow_depth_is_flagged, description: "Whether it failed the source's checks."}
      - {name: snow_depth_number, description: "Its value, where a table holds it as a number."}
      - {name: wind_direction_text, description: "The direction from which the wind blows, as written."}
      - {name: wind_direction_unit, description: "Its unit."}
      - {name: wind_direction_is_flagged, description: "Whether it failed the source's checks."}
      - {name: wind_direction_number, description: "Its value, where a table holds it as a number."}
      - {name: temperature_text, description: "The air temperature, as written."}
      - {name: temperature_unit, description: "Its unit."}
      - {name: temperature_is_flagged, description: "Whether it failed the source's checks."}
      - {name: temperature_number, description: "Its value, where a table holds it as a number."}
      - {name: min_temperature_text, description: "The day's lowest temperature, as written."}
      - {name: min_temperature_unit, description: "Its unit."}
      - {name: min_temperature_is_flagged, description: "Whether it failed the source's checks."}
      - {name: min_temperature_number, description: "Its value, where a table holds it as a number."}
      - {name: max_temperature_text, description: "The day's highest temperature, as written."}
      - {name: max_temperature_unit, description: "Its unit."}
      - {name: max_temperature_is_flagged, description: "Whether it failed the source's checks."}
      - {name: max_temperature_number, description: "Its value, where a table holds it as a number."}

  - name: lnd_gridres__stations
    config:
      meta:
        settings: [stations, stations_relation]
    description: One row of text for each station in the user's stations file.
    columns:
      - {name: source_file, description: "The file, with the worksheet or the member of the archive."}
      - {name: source_line, description: "The line on which the row begins, as an editor counts."}
      - {name: station, description: "The station's id."}
      - {name: latitude, description: "The latitude, as written."}
      - {name: longitude, description: "The longitude, as written."}
      - {name: name, description: "The station's name."}
      - {name: timezone, description: "The IANA zone of its local times."}

  - name: lnd_gridres__storms
    config:
      meta:
        settings: [storms, storms_relation, weather]
    description: One row of text for each record in a NOAA Storm Events file.
    columns:
      - {name: sheet_number, description: "The sheet's place in the order of reading, from 1."}
      - {name: source_file, description: "The file, with the worksheet or the member of the archive."}
      - {name: source_line, description: "The line on which the row begins, as an editor counts."}
      - {name: storm_id, description: "NOAA's EVENT_ID."}
      - {name: event_type, description: "NOAA's type of event."}
      - {name: state, description: "The state, as written."}
      - {name: place_name, description: "The county or forecast zone, as written."}
      - {name: timezone, description: "CZ_TIMEZONE, such as CST-6."}
      - {name: begin_time, description: "The first time of day, as HHMM."}
      - {name: end_time, description: "The last time of day, as HHMM."}
      - {name: latitude, description: "The latitude, as written."}
      - {name: longitude, description: "The longitude, as written."}
      - {name: magnitude, description: "The magnitude, as written."}
      - {name: begin_date, description: "The first day."}
      - {name: end_date, description: "The last day."}
