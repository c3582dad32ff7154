from grid_resilience.analysis.stats.adjusted_tables import adjusted_years_table


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    reliability = dbt.ref("gridres__reliability").filter("includes_major_event_days")
    outages = dbt.ref("gridres__outages").aggregate("area, year(started_at_local) as year, count(*) as outages")
    columns = "area, year, is_part_year, is_thin_year, days_covered, customers_served, customers_are_utility_wide"
    columns += ", saifi, saidi_minutes"
    return adjusted_years_table(
        reliability=reliability.select(columns).df(),
        outages=outages.df(),
        days=dbt.ref("int_gridres__area_days").order("area, local_date").df(),
        skill=dbt.ref("gridres__daily_outage_skill").filter("day_set = 'all'").df(),
        areas=dbt.ref("gridres__areas").df(),
    )
