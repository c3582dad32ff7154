version: 2

models:
  - name: int_gridres__zone_stations
    description: One row for each kind of zone and station that measures it. Stations within 2 km share one zone.
  - name: int_gridres__zone_place_links
    config: {meta: {settings: [event_link_km]}}
    description: With event_link_km, one row for each outage and zone, with the first outage of its event there.
  - name: int_gridres__zone_weather
    description: One row for each reading or daily value that can give a zone's storm its intensity.
  - name: int_gridres__storm_records
    config: {meta: {settings: [max_station_km, storm_classes, storm_places, storm_window_hours]}}
    description: One row for each storm record of the territory and zone that it concerns, with its widened window.
  - name: int_gridres__storm_windows
    config: {meta: {settings: [storm_percentile, timezone]}}
    description: One row for each zone and storm, formed of overlapping storm records or of a run of stormy days.
