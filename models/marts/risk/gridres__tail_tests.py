from grid_resilience.analysis.stats.tail_table import tail_tests_table
from grid_resilience.settings.model import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    events = dbt.ref("gridres__events").select("area, cost_per_customer, total_cost").df()
    return tail_tests_table(events, dbt.ref("gridres__risk").df(), settings.seed, settings.threads)
