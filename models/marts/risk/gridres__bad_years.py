from grid_resilience.analysis.stats.bad_years import bad_year_table
from grid_resilience.analysis.stats.daily_losses import Record, Tables
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    tables = Tables(
        calendar=dbt.ref("int_gridres__calendar"),
        coverage=dbt.ref("int_gridres__coverage"),
        customers_served=dbt.ref("int_gridres__customers_served"),
        interruptions=dbt.ref("int_gridres__interruptions"),
        outages=dbt.ref("int_gridres__outages"),
        interruption_costs=dbt.ref("inp_gridres__interruption_costs"),
        snapshots=dbt.ref("int_gridres__snapshots"),
        major_events=dbt.ref("int_gridres__major_events"),
        reruns=dbt.ref("int_gridres__reruns"),
    )
    return bad_year_table(Record(tables, settings), settings.seed)
