from grid_resilience.analysis.stats.storm_frequency import return_period_table


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    events = dbt.ref("int_gridres__major_events").filter("customer_hours > 0").order("first_date")
    return return_period_table(
        events.select("major_event_id, customer_hours, worst_rank").df(),
        dbt.ref("int_gridres__calendar").filter("is_covered").select("customers_served").df(),
    )
