# The real data of examples/bchydro.yml as the studies would take it: one area of the outages within 30 km of the wind
# station. The tests and benchmarks measure this one.
method: study
outages: ../../shared/data/bchydro/outages.csv.gz
weather: ../../shared/data/bchydro/wind
timezone: America/Vancouver
customers_served: 2200000
columns: {start: date_off_utc, restore: gone_from_map_utc, customers: customers_max}
max_station_km: 30
event_link_hours: 3
forecast_wind_ms: [15, 18, 35]
scenarios:
  - {name: harden_10_percent, harden_percent: 10}
  - {name: harden_2_mph, harden_mph: 2, wind_only: true}
  - {name: earlier_1_hour, earlier_hours: 1}
  - {name: faster_10_percent, faster_factor: 0.9}
  - {name: earlier_to_target, earlier_hours: {cut: outage_hours, by_percent: 10, size_class: large}}
  - {name: faster_to_target, faster_factor: {cut: outage_hours, by_percent: 10, size_class: large}}
  - {name: windier_1_mph, wind_increase_mph: 1, wind_only: true}
