from grid_resilience.analysis.stats.adjusted_tables import trends_table


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    return trends_table(dbt.ref("gridres__weather_adjusted_years").order("area, year").df())
