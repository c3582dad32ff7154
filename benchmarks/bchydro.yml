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
