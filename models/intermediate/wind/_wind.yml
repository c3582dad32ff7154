version: 2

models:
  - name: int_gridres__false_wind
    description: One row for each run of readings at one speed that cannot be true.
  - name: int_gridres__mixed_wind
    description: One row for each sign that a station's wind is not all mean speeds in its stated unit.
  - name: int_gridres__wind_clocks
    description: One row for each station whose outages follow the wind best at a shift of some hours.
  - name: int_gridres__wind_faults
    config: {meta: {settings: [allow_failed_checks]}}
    description: >-
      One row for each fault in a station's wind, of a stretch of readings or of the whole station. `note` is the reason
      that results give when the whole station is left out.
  - name: int_gridres__usable_readings
    description: One row for each station and instant, with no wind where it is in doubt.
  - name: int_gridres__usable_days
    description: One row for each station and day of a daily file, with no wind where the station's place is in doubt.
  - name: int_gridres__wind_samples
    config: {meta: {settings: [allow_failed_checks]}}
    description: One row for each station whose wind covers no fair sample of its outages.
  - name: int_gridres__area_wind
    description: One row for each area with a station, with the reason that its wind gives no results, or no yearly ones.
  - name: int_gridres__wind_segments
    description: One row for each wind reading, with the next.
  - name: int_gridres__exposure
    config: {meta: {settings: [max_wind_gap_minutes]}}
    description: >
      One row for each station and whole speed, with the exact time for which the wind rounded to it. Further rows, which
      name an `area`, hold the part of that time in which the area is not covered; `is_absent` marks the time before it
      joined the record or after it left.

unit_tests:
  - name: gridres_wind_at_halves_and_in_a_gap
    model: int_gridres__outages
    given:
      - input: ref('inp_gridres__settings')
        rows: [{max_wind_gap_minutes: 60}]
      - input: ref('int_gridres__choices')
        rows: []
      - input: ref('int_gridres__wind_segments')
        format: csv
        rows: |
          station,from_at,to_at,from_mph,to_mph
          S,2024-01-01 00:00:00,2024-01-01 01:00:00,10,12
          S,2024-01-01 01:00:00,2024-01-01 11:00:00,12,22
          S,2024-01-01 11:00:00,2024-01-01 11:00:00,22,22
      - input: ref('int_gridres__priced_outages')
        format: sql
        rows: |
          select outage_id, 'S' as station, started_at::timestamp as started_at, null::timestamp as restored_at
          from (
              values
              ('before_the_first_reading', '2023-12-31 23:59:00'),
              ('at_10.5', '2024-01-01 00:15:00'),
              ('at_11.5', '2024-01-01 00:45:00'),
              ('at_the_edge_of_reach', '2024-01-01 02:00:00'),
              ('in_the_gap', '2024-01-01 02:00:01'),
              ('at_the_last_reading', '2024-01-01 11:00:00'),
              ('after_the_last_reading', '2024-01-01 11:00:01')
          ) as outages (outage_id, started_at)
    expect:
      rows:
        - {outage_id: before_the_first_reading, wind_mph: null}
        - {outage_id: at_10.5, wind_mph: 10}
        - {outage_id: at_11.5, wind_mph: 12}
        - {outage_id: at_the_edge_of_reach, wind_mph: 13}
        - {outage_id: in_the_gap, wind_mph: null}
        - {outage_id: at_the_last_reading, wind_mph: 22}
        - {outage_id: after_the_last_reading, wind_mph: null}

  - name: gridres_exposure_is_cut_at_halves_and_skips_a_gap
    model: int_gridres__exposure
    given:
      - input: ref('inp_gridres__settings')
        rows: [{max_wind_gap_minutes: 60}]
      - input: ref('int_gridres__period')
        rows: [{period_start_at: "2024-01-01 00:00:00", period_end_at: "2024-01-01 11:30:00"}]
      - input: ref('int_gridres__outage_coverage')
        rows: []
      - input: ref('int_gridres__located_outages')
        rows: []
      - input: ref('int_gridres__wind_segments')
        format: csv
        rows: |
          station,from_at,to_at,from_mph,to_mph
          S,2024-01-01 00:00:00,2024-01-01 01:00:00,10,12
          S,2024-01-01 01:00:00,2024-01-01 11:00:00,12,22
          S,2024-01-01 11:00:00,2024-01-01 12:00:00,22,22
          steady_half,2024-01-01 00:00:00,2024-01-01 01:00:00,6.5,6.5
    expect:
      format: csv
      rows: |
        station,wind_mph,exposure_hours
        S,10,0.25
        S,11,0.5
        S,12,0.75
        S,13,0.5
        S,21,0.5
        S,22,1.0
        steady_half,6,1.0
