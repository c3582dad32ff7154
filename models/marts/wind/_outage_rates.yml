version: 2

models:
  - name: gridres__outage_rates
    description: One row for each area and whole wind speed with exposure or an outage.
    config:
      contract: {enforced: true}
      meta: {settings: [wind_from]}
    data_tests:
      - gridres_key: {arguments: {columns: [area, wind_mph]}}
    columns:
      - {name: area, data_type: varchar, description: "Joins areas. With wind_from: nearest, a curve belongs to a station, and this joins stations."}
      - {name: wind_mph, data_type: integer, description: "The speed, rounded to a whole mph with halves to even."}
      - {name: outages, data_type: bigint, description: "Outages that started at this speed."}
      - {name: exposure_hours, data_type: double, description: "The exact time at this speed, within both the outage record and the wind record."}
      - {name: outages_per_hour, data_type: double, description: "Outages over exposure."}
      - {name: note, data_type: varchar, description: "Why the rate is NULL."}
