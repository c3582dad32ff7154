version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: gridres__zones
    config:
      meta:
        settings: [max_station_km, snapshots, snapshots_relation]
    description: >-
      One row for each wind zone and precipitation zone: the part of the territory that is nearest to one station and
      within max_station_km of it. The territory is the convex hull of the outages that have a zone.
    columns:
      - name: zone_id
        description: "The key: the kind and the station, as in `wind/1108395`."
        data_tests: [unique, not_null]
      - name: zone_kind
        description: >-
          `wind` or `precipitation`. An outage lies in one zone of each kind, so never add the two kinds up.
        data_tests:
          - accepted_values: {arguments: {values: [wind, precipitation]}}
      - name: station
        description: The zone's station. Joins stations.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__stations')", field: station}}
      - {name: station_name, description: "Its name, where the weather files give one."}
      - {name: latitude, description: "The station's degrees north."}
      - {name: longitude, description: "The station's degrees east."}
      - {name: outages, description: "Outages in the zone."}
      - {name: area_km2, description: "The area of the zone's shape, water included."}
      - {name: geojson, description: "The shape as a GeoJSON geometry; NULL when no outage has coordinates."}
      - {name: wkt, description: "The same shape as well-known text, in longitude and latitude."}
      - {name: note, description: "Why the zone has no shape or no outages."}

  - name: gridres__outage_zones
    description: >-
      One row for each outage and zone that it lies in. An outage with no location, or beyond max_station_km of every
      station of a kind, has no row of that kind.
    config:
      contract: {enforced: true}
      meta: {settings: [max_station_km]}
    data_tests:
      - gridres_key: {arguments: {columns: [outage_id, zone_id]}}
    columns:
      - name: outage_id
        data_type: varchar
        description: The outage. Joins outages.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__outages')", field: outage_id}}
      - &zone_id
        name: zone_id
        data_type: varchar
        description: The zone. Joins zones.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__zones')", field: zone_id}}
      - &zone_kind {name: zone_kind, data_type: varchar, description: "`wind` or `precipitation`. An outage lies in one zone of each kind, so never add the two kinds up."}
      - {name: started_at, data_type: timestamp, description: "When the outage began, in UTC."}
      - {name: restored_at, data_type: timestamp, description: "When it was restored, in UTC."}
      - {name: link_until_at, data_type: timestamp, description: "Until when it links with later outages: its restore, cut by event_link_hours."}
      - {name: customers, data_type: bigint, description: "Customers out."}
      - {name: latitude, data_type: double, description: "The outage's degrees north."}
      - {name: longitude, data_type: double, description: "The outage's degrees east."}

  - name: gridres__outage_density
    description: One row for each cell of a regular grid in which at least one outage lies.
    config:
      contract: {enforced: true}
      meta: {settings: [density_cell_km]}
    data_tests:
      - gridres_key: {arguments: {columns: [latitude, longitude]}}
    columns:
      - {name: latitude, data_type: double, description: "Degrees north of the cell's centre."}
      - {name: longitude, data_type: double, description: "Degrees east of the cell's centre."}
      - {name: south, data_type: double, description: "Latitude of its southern edge."}
      - {name: north, data_type: double, description: "Latitude of its northern edge."}
      - {name: west, data_type: double, description: "Longitude of its western edge."}
      - {name: east, data_type: double, description: "Longitude of its eastern edge."}
      - {name: cell_km, data_type: double, description: "The side of a cell at the territory's middle latitude; see density_cell_km."}
      - {name: area_km2, data_type: double, description: "The area of this cell."}
      - {name: outages, data_type: bigint, description: "Outages in the cell over the whole period."}
      - {name: customer_hours, data_type: double, description: "Their customer hours."}
      - {name: outages_per_km2_year, data_type: double, description: "Outages for each square kilometre and year; NULL when the period has no length."}

  - name: gridres__storm_impacts
    description: >-
      One row for each zone and storm, with the storm's intensity at the zone's station and the zone's outages that
      began in it. The rows with an intensity are the points of fragility_fits.
    config:
      contract: {enforced: true}
      meta: {settings: [max_wind_gap_minutes, timezone]}
    data_tests:
      - gridres_key: {arguments: {columns: [zone_id, started_at]}}
    columns:
      - *zone_id
      - *zone_kind
      - {name: started_at, data_type: timestamp, description: "The start of the storm's window, in UTC."}
      - {name: ended_at, data_type: timestamp, description: "The end of the window, in UTC. That instant is not part of it."}
      - {name: started_at_local, data_type: timestamp, description: "The start on the territory's clock."}
      - {name: storm_source, data_type: varchar, description: "`storm_records`, or `stormy_days` (a run of days above storm_percentile) when no record of this class concerns the territory."}
      - {name: storm_records, data_type: bigint, description: "The overlapping records that make up this storm."}
      - {name: event_types, data_type: varchar, description: "Their types, such as `High Wind, Tornado`."}
      - {name: reported_wind_mph, data_type: double, description: "The strongest wind that they report, usually a gust."}
      - {name: intensity, data_type: double, description: "The highest wind, or the total precipitation, in the window. NULL unless both the outage and the weather record cover all of it."}
      - {name: intensity_unit, data_type: varchar, description: "`m/s` for wind, and `in` (inches of water) for precipitation."}
      - {name: intensity_measure, data_type: varchar, description: "The best measure that covers the window: `fastest_2_minute`, `highest_reading` or `highest_reading_of_day` for wind, and `sum_of_readings` or `daily_total` for precipitation. A daily value counts whole when its day overlaps the window."}
      - {name: outages, data_type: bigint, description: "Outages that began in the window, of any cause."}
      - {name: customers_out, data_type: bigint, description: "The sum of their customers."}
      - {name: note, data_type: varchar, description: "Why the storm has no intensity, or a caution about its measure or its source."}
      - {name: restoration_hours, data_type: double, description: "Hours from the first start to the last restore of those outages; 0 with none."}

  - name: gridres__fragility_fits
    description: >-
      One row for each zone and method: the curve outages = a * exp(b * intensity) over the zone's storms, those with
      no outages included.
    data_tests:
      - gridres_key: {arguments: {columns: [zone_id, method]}}
    columns:
      - &fragility_fits_zone_id
        name: zone_id
        description: The zone. Joins zones.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__zones')", field: zone_id}}
      - &fragility_fits_zone_kind {name: zone_kind, description: "`wind` or `precipitation`. An outage lies in one zone of each kind, so never add the two kinds up."}
      - {name: method, description: "`least_squares` (the study's) or `poisson`."}
      - {name: a, description: "The curve's outages at an intensity of 0."}
      - {name: a_low, description: "Lower end of its 99% interval."}
      - {name: a_high, description: "Upper end of its 99% interval."}
      - {name: b, description: "The growth for each unit of intensity: one unit more multiplies the outages by exp(b)."}
      - {name: b_low, description: "Lower end of its 99% interval."}
      - {name: b_high, description: "Upper end of its 99% interval."}
      - {name: storms, description: "Storms in the fit."}
      - {name: outages, description: "Outages in those storms."}
      - {name: lowest_intensity, description: "The weakest of those storms."}
      - {name: highest_intensity, description: "The strongest of those storms."}
      - &intensity_unit {name: intensity_unit, description: "`m/s` for wind, and `in` (inches of water) for precipitation."}
      - &note {name: note, description: "Why there is no fit, or a caution about it."}

  - name: gridres__zone_events
    description: >-
      One row for each event that a zone's own outages form, by the same rules as events. These are the points behind
      restoration_fits.
    config: *contract
    columns:
      - *zone_id
      - *zone_kind
      - {name: started_at, data_type: timestamp, description: "The first start, in UTC."}
      - {name: ended_at, data_type: timestamp, description: "The last restore, in UTC."}
      - {name: event_size, data_type: bigint, description: "Outages in the event."}
      - {name: event_duration_hours, data_type: double, description: "Hours from the first start to the last restore."}
      - {name: is_chained, data_type: boolean, description: "Whether its starts span more than 14 days."}
      - {name: note, data_type: varchar, description: "For a chained event, the records that hold the zone's chains together and the settings that cure them."}

  - name: gridres__restoration_fits
    config: {meta: {settings: [allow_chained_events]}}
    description: >-
      One row for each zone: the curve hours = c - a1 * exp(-b1 * n) - a2 * exp(-b2 * n) for an event of n outages.
      Each event size is one point, the mean duration of its events.
    columns:
      - name: zone_id
        description: The zone. Joins zones.
        data_tests:
          - unique
          - not_null
          - gridres_relationships: {arguments: {to: "ref('gridres__zones')", field: zone_id}}
      - *fragility_fits_zone_kind
      - {name: c, description: "The hours that the curve approaches for very large events."}
      - {name: a1, description: "Hours of the slower term."}
      - {name: b1, description: "Its decay for each outage."}
      - {name: a2, description: "Hours of the faster term; 0 when one term is enough."}
      - {name: b2, description: "Its decay for each outage."}
      - {name: shortest_hours, description: "The lowest point. Forecasts use it where the curve falls below it."}
      - {name: rmse_hours, description: "The root mean square distance of the points from the curve."}
      - {name: events, description: "Events of the zone."}
      - {name: sizes, description: "Different event sizes, which is the number of points."}
      - {name: largest_event_size, description: "Outages in the zone's largest event."}
      - {name: is_blocked, description: "Whether chained events leave the zone without this fit and without forecasts."}
      - *note

  - name: gridres__zone_forecasts
    config: {meta: {settings: [forecast_fit, forecast_precipitation_in, forecast_wind_mph, forecast_wind_ms, seed]}}
    description: >-
      One row for each zone and intensity in the settings: the outages that such a storm would bring, and the hours
      from its first outage to its last restore.
    data_tests:
      - gridres_key: {arguments: {columns: [zone_id, intensity]}}
    columns:
      - *fragility_fits_zone_id
      - *fragility_fits_zone_kind
      - {name: intensity, description: "The storm's highest sustained wind, or its total precipitation."}
      - *intensity_unit
      - {name: wind_mph, description: "The same wind in mph; NULL for precipitation."}
      - {name: method, description: "The fragility fit used; see forecast_fit."}
      - {name: outages, description: "The outages expected. NULL when the data cannot support a forecast."}
      - {name: outages_low, description: "Lower end of its 95% interval for one storm."}
      - {name: outages_high, description: "Upper end of its 95% interval for one storm."}
      - {name: outages_fit_low, description: "The lower of the two fragility fits' outages."}
      - {name: outages_fit_high, description: "The higher of the two. Both are NULL when it is over 100 times the zone's worst storm."}
      - {name: restoration_hours, description: "The restoration curve's hours for that many outages."}
      - {name: restoration_hours_low, description: "Lower end of its 95% interval for one storm."}
      - {name: restoration_hours_high, description: "Upper end of its 95% interval for one storm."}
      - {name: is_extrapolated, description: "Whether the intensity lies outside the zone's past storms, or the outages above its largest event."}
      - {name: highest_observed_intensity, description: "The zone's strongest past storm."}
      - {name: most_observed_outages, description: "The most outages that a past storm brought."}
      - {name: curve_outages, description: "The bare value of a * exp(b * intensity), also where it is too far beyond the data to be a forecast."}
      - {name: note, description: "Why there is no forecast, or how far to trust it."}
      - {name: recommended_restoration_hours, description: "The hours by the method that erred least in zone_backtests."}
      - {name: recommended_method, description: "study (restoration_hours), curve (through the zone's storms) or naive (their mean)."}
      - {name: backtest_storms, description: "Storms tested in zone_backtests."}
      - {name: outages_skill_percent, description: "By how much the outages' mean absolute error there is below the naive one. Negative where the naive forecast did better."}
      - {name: restoration_skill_percent, description: "The same for restoration_hours."}
      - {name: recommended_skill_percent, description: "The same for the recommended hours. It is the best of three, so it flatters them a little."}

  - name: gridres__zone_backtests
    config: {meta: {settings: [forecast_fit, seed]}}
    description: >-
      One row for each zone and storm with an intensity: what it brought, and what the curves fitted without its year
      forecast from that intensity.
    data_tests:
      - gridres_key: {arguments: {columns: [zone_id, started_at]}}
    columns:
      - *fragility_fits_zone_id
      - {name: started_at, description: "The start of the storm's window, in UTC. With zone_id, joins storm_impacts."}
      - {name: intensity, description: "Its highest wind in m/s, or its precipitation in inches."}
      - {name: outages, description: "The outages that it brought."}
      - {name: forecast_outages, description: "The fragility curve's outages, held to 10 times the worst storm of the other years."}
      - {name: forecast_outages_low, description: "Lower end of its 95% interval for one storm."}
      - {name: forecast_outages_high, description: "Upper end of its 95% interval for one storm."}
      - {name: naive_outages, description: "The mean of the other years' storms."}
      - {name: restoration_hours, description: "Hours from its first outage to its last restore."}
      - {name: naive_restoration_hours, description: "The mean of the other years' storms."}
      - {name: curve_restoration_hours, description: "The hours for forecast_outages by a curve through those storms."}
      - {name: study_restoration_hours, description: "The hours for forecast_outages by the study's restoration curve."}
      - {name: note, description: "Why a forecast is NULL."}
