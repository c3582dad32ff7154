from grid_resilience.analysis.stats.by_area import of_single_outages
from grid_resilience.analysis.stats.process_tables import process_fits_table


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    points = dbt.ref("int_gridres__pooled_gaps").filter("not is_training").df()
    return of_single_outages(lambda areas: process_fits_table(points, areas), dbt.ref("gridres__areas").df())
