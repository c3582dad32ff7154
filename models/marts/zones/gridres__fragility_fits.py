from grid_resilience.analysis.zones.fits import fragility_table


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    return fragility_table(dbt.ref("gridres__zones").df(), dbt.ref("gridres__storm_impacts").df())
