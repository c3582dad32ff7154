version: 2

models:
  - name: int_gridres__station_facts
    config: {meta: {settings: [method, area_by, wind_from, event_link_hours, event_link_km, forecast_wind_ms, max_station_km]}}
    description: One row, with the outages near each wind station, for the choice of areas.
  - name: int_gridres__area_choice
    config: {meta: {settings: [method, area_by, wind_from, max_station_km]}}
    description: One row, with `area_by` and `wind_from` as given or as the record chooses them.
    columns:
      - {name: area_positions, description: "A map from sheet to the chosen column, where that is not the one in area_value."}
  - name: int_gridres__link_trials
    config: {meta: {settings: [method, c_large, event_link_hours, event_link_km, large_event_size, try_link_hours, try_link_km]}}
    description: One row for each area and pair of limits tried, as the mart `link_trials` has it.
  - name: int_gridres__choices
    config: {meta: {settings: [method, area_by, wind_from, event_link_hours, event_link_km, forecast_wind_ms, snapshots, snapshots_relation]}}
    description: One row for each setting that the record chose, as the mart `choices` has it.
  - name: int_gridres__choice_checks
    description: One row, for the choices that differ from those of the last build.
  - name: int_gridres__priced_outages
    config: {meta: {settings: [cost_per_customer_hour, customer_costs]}}
    description: One row for each outage kept, with the cost of its customers' time.
  - name: int_gridres__located_outages
    config: {meta: {settings: [max_station_km]}}
    description: One row for each outage, planned ones too, with its area and wind station.
  - name: int_gridres__outages
    config: {meta: {settings: [event_link_hours, max_wind_gap_minutes]}}
    description: One row for each outage kept, with the wind at its start and the time until which it links.
  - name: int_gridres__place_links
    config: {meta: {settings: [event_link_km]}}
    description: With `event_link_km`, one row for each outage, with the first outage of its event. Otherwise empty.
  - name: int_gridres__event_outages
    description: One row for each outage kept, with its event.
  - name: int_gridres__events
    config: {meta: {settings: [cost_per_customer_hour, large_event_size, medium_event_size, timezone]}}
    description: One row for each event, as the mart `events` has it.
  - name: int_gridres__chain_links
    description: One row for each of the five records that do most to hold a chained event together.
  - name: int_gridres__trial_outages
    config: {meta: {settings: [method, event_link_hours, event_link_km, timezone, try_link_hours, try_link_km]}}
    description: One row for each outage kept, as `link_trials` needs it. Empty unless there is a limit to choose or a value to try.
  - name: int_gridres__period
    config:
      meta:
        settings: [period_end, period_start, timezone]
    description: One row, with the time that the outage record covers.
    columns:
      - {name: period_note, description: "What is not covered, or a warning when the period reaches far beyond the outages."}
  - name: int_gridres__customers_served
    config: {meta: {settings: [customers_served, customers_served_relation]}}
    description: One row for each area (and `all`) and local year, with the divisor of every result per customer.

unit_tests:
  - name: gridres_a_changed_choice_is_named_with_the_line_that_restores_it
    model: int_gridres__choice_checks
    overrides:
      macros:
        last_choices: >-
          select * from (values ('area_by', 'none', 'area_by: none'), ('event_link_km', '30', 'event_link_km: 30'))
          as choices (setting, value, settings_line)
    given:
      - input: ref('int_gridres__choices')
        rows:
          - {setting: area_by, value: none}
          - {setting: event_link_km, value: "10"}
          - {setting: wind_from, value: area}
    expect:
      rows:
        - {rows_affected: 1, rows_checked: 2, remedy: "To keep the last choices, set `event_link_km: 30`."}

  - name: gridres_touching_and_nested_outages_share_an_event
    model: int_gridres__event_outages
    given:
      - input: ref('int_gridres__place_links')
        rows: []
      - input: ref('int_gridres__outages')
        format: csv
        rows: |
          outage_id,area,started_at,link_until_at
          outer,A,2024-01-01 10:00:00,2024-01-01 14:00:00
          nested,A,2024-01-01 11:00:00,2024-01-01 12:00:00
          touching,A,2024-01-01 14:00:00,2024-01-01 15:00:00
          a_second_late,A,2024-01-01 15:00:01,2024-01-01 16:00:00
          same_instants,A,2024-01-01 15:00:01,2024-01-01 16:00:00
          elsewhere,B,2024-01-01 11:00:00,2024-01-01 16:00:00
    expect:
      format: csv
      rows: |
        outage_id,event_id
        outer,A/2024-01-01T10:00:00Z
        nested,A/2024-01-01T10:00:00Z
        touching,A/2024-01-01T10:00:00Z
        a_second_late,A/2024-01-01T15:00:01Z
        same_instants,A/2024-01-01T15:00:01Z
        elsewhere,B/2024-01-01T11:00:00Z

  - name: gridres_event_metrics_by_hand
    model: int_gridres__events
    given:
      - input: ref('inp_gridres__settings')
        rows: [{local_timezone: UTC, medium_event_size: 3, large_event_size: 16}]
      - input: ref('int_gridres__customers_served')
        rows: [{area: A, year: 2024, customers_served: 1000}]
      - input: ref('int_gridres__snapshots')
        rows: []
      - input: ref('int_gridres__event_outages')
        format: csv
        rows: |
          event_id,area,started_at,restored_at,duration_seconds,customers,customer_seconds,cost_per_customer_hour
          three,A,2024-01-01 10:00:00,2024-01-01 14:00:00,14400,10,144000,5
          three,A,2024-01-01 11:00:00,2024-01-01 12:00:00,3600,100,360000,5
          three,A,2024-01-01 14:00:00,2024-01-01 18:00:00,14400,15,216000,5
          twins,A,2024-01-02 10:00:00,2024-01-02 12:00:00,7200,0,0,5
          twins,A,2024-01-02 10:00:00,2024-01-02 12:00:00,7200,25,180000,5
    expect:
      format: csv
      rows: |
        event_id,size_class,outage_hours,event_duration_hours,time_to_first_restore_hours,restore_duration_hours,restore_rate_per_hour,outage_rate_per_hour,customers_out,customer_hours,overlap_fraction,saidi_minutes,cost_per_customer
        three,medium,9,8,2,6,0.5,0.75,125,200,0.25,12,1
        twins,small,4,2,2,0,,,25,50,-1,3,0.25
