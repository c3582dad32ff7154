from grid_resilience.analysis.stats.coverage_table import coverage_table
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = dbt.ref("inp_gridres__settings")
    outages = dbt.ref("int_gridres__located_outages").filter("not is_planned").select("area, started_at")
    outages = outages.set_alias("outages").cross(settings.select("local_timezone").set_alias("settings"))
    days = outages.select("area, timezone(local_timezone, timezone('UTC', started_at))::date as local_date")
    daily = days.aggregate("area, local_date, count(*) as outages")
    return coverage_table(daily.df(), Settings.from_relation(settings))
