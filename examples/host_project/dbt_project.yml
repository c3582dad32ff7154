name: host_project
profile: host_project

flags:
  send_anonymous_usage_stats: false

vars:
  # This project's own var. The package reads nothing but `gridres`.
  timezone: Europe/Berlin

  gridres:
    outages_relation: outage_log
    weather_relation: wind_log
    timezone: America/Chicago
    customers_served: 5000
    synthetic: true

models:
  host_project:
    +schema: analytics
