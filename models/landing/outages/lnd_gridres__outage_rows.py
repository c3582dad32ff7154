from grid_resilience.readers.outages.rows import outage_rows
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    files = dbt.ref("lnd_gridres__outage_files").to_arrow_table()
    column_names = dbt.ref("lnd_gridres__column_names").fetchall()
    return outage_rows(settings, files, column_names, dbt.ref("lnd_gridres__relation"))
