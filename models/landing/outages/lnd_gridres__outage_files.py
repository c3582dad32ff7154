from grid_resilience.readers.outages.files import outage_files
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    column_names = dbt.ref("lnd_gridres__column_names").fetchall()
    return outage_files(settings, column_names, dbt.ref("lnd_gridres__relation"))
