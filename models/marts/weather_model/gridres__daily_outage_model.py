from grid_resilience.stats.daily_tables import daily_model_table


def model(dbt, session):
    days = dbt.ref("int_gridres__area_days").filter("peak_wind_mph is not null").order("area, local_date")
    return daily_model_table(days.df(), dbt.ref("gridres__areas").df())
