version: 2

sources:
  - name: gridres_files
    description: >-
      The files that the var `gridres` names. They are no tables of the database: the landing models read them. A
      setting that ends in `_relation` puts one of your own models in the place of each.
    tables:
      - {name: outages, description: "The utility's outage records, as exported."}
      - {name: weather, description: "Weather records, as downloaded."}
      - {name: stations, description: "The places and clocks of weather stations."}
      - {name: storms, description: "NOAA Storm Events records."}
      - {name: customers_served, description: "The customers of each area and year."}

exposures:
  - name: gridres_report
    label: The resilience report
    type: dashboard
    description: The page report.html, which `gridres run` draws from these marts.
    owner: {name: grid_resilience}
    depends_on:
      - ref('gridres__area_ranking')
      - ref('gridres__areas')
      - ref('gridres__backtests')
      - ref('gridres__bad_years')
      - ref('gridres__budget_frontier')
      - ref('gridres__cost_exceedance')
      - ref('gridres__coverage')
      - ref('gridres__customers_out_by_wind')
      - ref('gridres__daily_outage_skill')
      - ref('gridres__data_quality')
      - ref('gridres__event_curves')
      - ref('gridres__event_predictions')
      - ref('gridres__event_size_distribution')
      - ref('gridres__events')
      - ref('gridres__extract_checks')
      - ref('gridres__findings')
      - ref('gridres__fragility_fits')
      - ref('gridres__frontier_projects')
      - ref('gridres__lever_benefits')
      - ref('gridres__lever_events')
      - ref('gridres__long_interruptions')
      - ref('gridres__major_event_curves')
      - ref('gridres__major_events')
      - ref('gridres__major_events_by_area')
      - ref('gridres__major_events_by_cause')
      - ref('gridres__measured_effects')
      - ref('gridres__outage_density')
      - ref('gridres__outage_rate_curves')
      - ref('gridres__outage_rate_fits')
      - ref('gridres__outage_rates')
      - ref('gridres__outages')
      - ref('gridres__overlap_by_size')
      - ref('gridres__plan_backtest')
      - ref('gridres__plan_limits')
      - ref('gridres__portfolio')
      - ref('gridres__portfolio_years')
      - ref('gridres__process_fits')
      - ref('gridres__process_points')
      - ref('gridres__project_benefits')
      - ref('gridres__rejected_rows')
      - ref('gridres__reliability')
      - ref('gridres__reliability_by_cause')
      - ref('gridres__reliability_by_circuit')
      - ref('gridres__restatements')
      - ref('gridres__restoration_fits')
      - ref('gridres__restoration_shares')
      - ref('gridres__risk')
      - ref('gridres__risk_by_cause')
      - ref('gridres__risk_by_year')
      - ref('gridres__run_inputs')
      - ref('gridres__runs')
      - ref('gridres__scenario_benefits')
      - ref('gridres__scenario_economics')
      - ref('gridres__scenario_events')
      - ref('gridres__scenario_major_events')
      - ref('gridres__scenario_risk')
      - ref('gridres__scenarios')
      - ref('gridres__sensitivity')
      - ref('gridres__snapshots')
      - ref('gridres__stations')
      - ref('gridres__storm_frequency')
      - ref('gridres__storm_impacts')
      - ref('gridres__storm_record_impacts')
      - ref('gridres__tail_tests')
      - ref('gridres__utility_risk')
      - ref('gridres__utility_scenario_risk')
      - ref('gridres__weather_adjusted_trends')
      - ref('gridres__weather_adjusted_years')
      - ref('gridres__weather_readings')
      - ref('gridres__worst_circuits')
      - ref('gridres__zone_events')
      - ref('gridres__zone_forecasts')
      - ref('gridres__zones')
