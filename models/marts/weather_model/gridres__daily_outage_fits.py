from grid_resilience.analysis.stats.by_area import of_single_outages
from grid_resilience.analysis.stats.daily_tables import daily_fits_table


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    days = dbt.ref("int_gridres__area_days").filter("peak_wind_mph is not null").order("area, local_date")
    return of_single_outages(lambda areas: daily_fits_table(days.df(), areas), dbt.ref("gridres__areas").df())
