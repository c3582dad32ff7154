from grid_resilience.analysis.stats.storm_frequency import frequency_table


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    storms = dbt.ref("gridres__major_events").filter("worst_rank is not null")
    covered_days = len(dbt.ref("int_gridres__calendar").filter("is_covered"))
    return frequency_table(storms.select("peak_customers_out, customer_hours").df(), covered_days)
