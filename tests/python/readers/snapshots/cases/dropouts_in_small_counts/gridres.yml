snapshots: counts.csv.gz
timezone: UTC
customers_served: 25000
scenarios: []
