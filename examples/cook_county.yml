# Cook County, Illinois, from public data alone: Oak Ridge National Laboratory's EAGLE-I counts and customers, NOAA's wind
# at Calumet Harbor, and NOAA's Storm Events. The files are not part of this project: docs/counties.md says where to get
# them. Point the paths at your copy.
utility_name: Cook County, Illinois
data_source: Oak Ridge National Laboratory's EAGLE-I counts of customers out, with weather from NOAA
snapshots: ../../shared/data/cook_county/eaglei
snapshot_places: "Cook, Illinois"
customers_served: ../../shared/data/cook_county/MCC.csv
timezone: America/Chicago
period_start: 2018-01-01
weather: ../../shared/data/cook_county/wind
storms: ../../shared/data/cook_county/storm_data_search_results.csv
scenarios: [{name: shorter_10_percent, shorter_percent: 10}]
