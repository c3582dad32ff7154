from grid_resilience.readers.snapshots.landing import snapshot_rows
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    return snapshot_rows(settings, dbt.ref("lnd_gridres__relation"))
