from grid_resilience.analysis.stats.ranking import EVENT_COLUMNS, ranking_table
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    days = dbt.ref("int_gridres__snapshot_days").select(
        "area, epoch(local_date) as second, year(local_date) as year, customer_seconds, covered_seconds, day_seconds"
    )
    served = dbt.ref("int_gridres__customers_served").filter("not is_utility_wide")
    events = dbt.ref("gridres__events").filter("event_size is null").select(EVENT_COLUMNS)
    return ranking_table(dbt.ref("gridres__areas").df(), days.df(), served.df(), events.df(), settings.seed)
