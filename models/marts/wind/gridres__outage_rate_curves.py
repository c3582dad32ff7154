from grid_resilience.analysis.stats.rate_tables import areas_of, rate_curves_table


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    rates = dbt.ref("gridres__outage_rates").df()
    return rate_curves_table(rates, areas_of(rates))
