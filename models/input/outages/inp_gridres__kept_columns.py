from grid_resilience.readers.outages.kept_columns import kept_columns
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    return kept_columns(
        Settings.from_relation(dbt.ref("inp_gridres__settings")),
        dbt.ref("inp_gridres__outages"),
        dbt.ref("inp_gridres__outage_cells"),
        dbt.ref("inp_gridres__outage_files"),
        dbt.ref("lnd_gridres__relation"),
    )
