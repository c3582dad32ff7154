# BC Hydro's outages, as github.com/outages/bchydro-outages recorded them from its public map, with Environment and
# Climate Change Canada's hourly wind at Vancouver airport. The table is not the utility's own record, so results
# from it are no statement about the utility. The files are not part of this project: point the paths at your copy.
utility_name: BC Hydro
data_source: Recordings of its public outage map (github.com/outages/bchydro-outages), which are not its own record
outages: ../../shared/data/bchydro/outages.csv.gz
weather: ../../shared/data/bchydro/wind
timezone: America/Vancouver
customers_served: 2200000
columns: {start: date_off_utc, restore: gone_from_map_utc, customers: customers_max}

major_events:
  - {name: November 2022 windstorm, first_date: 2022-11-04}
