version: 2

models:
  - name: stg_gridres__weather_values
    config: {meta: {settings: [date_order, timezone, weather_timezone]}}
    description: One row for each weather row read, in mph and inches, with the time that its own clock shows.
    columns:
      - {name: sheet_number, description: "The sheet's place in the order of reading, from 1."}
      - {name: source_file, description: "The file, with the worksheet or the member of the archive."}
      - {name: source_line, description: "The line on which the row begins, as an editor counts."}
      - {name: is_misaligned, description: "Whether the row has cells too many or too few."}
      - {name: station, description: "The station's id."}
      - {name: name, description: "The station's name."}
      - {name: latitude, description: "Degrees north."}
      - {name: longitude, description: "Degrees east."}
      - {name: note, description: "What had to be assumed, with the remedy."}
      - {name: is_daily, description: "Whether the row sums up a day."}
      - {name: is_running_total, description: "Whether precipitation counts from the last routine report."}
      - {name: is_standard_time, description: "Whether the clock ignores daylight saving."}
      - {name: is_newest_first, description: "Whether its sheet runs backwards in time."}
      - {name: clock_at, description: "The time on the file's clock."}
      - {name: stated_offset, description: "Seconds ahead of UTC, where the text or the format gives them."}
      - {name: metar_offset, description: "Seconds ahead of UTC, by the row's METAR text."}
      - {name: zone, description: "The IANA zone that applies where no offset is known."}
      - {name: wind, description: "The sustained wind, or a day's highest, in mph."}
      - {name: gust, description: "The gust, in mph."}
      - {name: fastest_2_minute_wind, description: "The day's fastest two-minute wind, in mph."}
      - {name: mean_wind, description: "The day's mean wind, in mph."}
      - {name: precipitation, description: "The precipitation, in inches."}
      - {name: snowfall, description: "The new snow, in inches."}
      - {name: snow_depth, description: "The snow on the ground, in inches."}
      - {name: wind_direction, description: "The direction from which the wind blows, in degrees."}
      - {name: temperature, description: "The air temperature, in °F."}
      - {name: min_temperature, description: "The day's lowest temperature, in °F."}
      - {name: max_temperature, description: "The day's highest temperature, in °F."}
      - {name: value_fault, description: "Why a value of the row was dropped: flagged, impossible or unreadable."}

  - name: stg_gridres__weather_rows
    description: One row for each weather row read, in UTC, kept or set aside.
    columns:
      - {name: sheet_number, description: "The sheet's place in the order of reading, from 1."}
      - {name: source_file, description: "The file, with the worksheet or the member of the archive."}
      - {name: source_line, description: "The line on which the row begins, as an editor counts."}
      - {name: station, description: "The station's id."}
      - {name: reason, description: "NULL if kept; else empty, flagged, impossible, unreadable or no_such_time."}
      - {name: is_usable, description: "Whether it is kept, or lacks only wind and precipitation."}
      - {name: value_fault, description: "Why a value of the row was dropped: flagged, impossible or unreadable."}
      - {name: name, description: "The station's name."}
      - {name: latitude, description: "Degrees north."}
      - {name: longitude, description: "Degrees east."}
      - {name: is_daily, description: "Whether the row sums up a day."}
      - {name: is_running_total, description: "Whether precipitation counts from the last routine report."}
      - {name: local_date, description: "The day of a daily row."}
      - {name: observed_at, description: "The time of the reading, or the start of the day, in UTC."}
      - {name: day_end_at, description: "The end of a daily row's day, in UTC."}
      - {name: wind_mph, description: "The sustained wind, or a day's highest."}
      - {name: gust_mph, description: "The gust."}
      - {name: fastest_2_minute_wind_mph, description: "The day's fastest two-minute wind."}
      - {name: mean_wind_mph, description: "The day's mean wind."}
      - {name: precipitation_in, description: "The precipitation."}
      - {name: snowfall_in, description: "The new snow."}
      - {name: snow_depth_in, description: "The snow on the ground."}
      - {name: wind_direction_degrees, description: "The direction from which the wind blows."}
      - {name: temperature_f, description: "The air temperature."}
      - {name: min_temperature_f, description: "The day's lowest temperature."}
      - {name: max_temperature_f, description: "The day's highest temperature."}
      - {name: note, description: "What had to be assumed, with the remedy."}
