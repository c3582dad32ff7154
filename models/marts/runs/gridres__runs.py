from grid_resilience.readers.provenance import describe_run
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings")).with_choices(dbt.ref("int_gridres__choices"))
    rows = dbt.ref("inp_gridres__outage_rows")
    read, kept = rows.aggregate("count(*), count(*) - count(reason)").fetchall()[0]
    if settings.has_snapshots:
        read, kept = len(dbt.ref("inp_gridres__snapshots")), len(dbt.ref("int_gridres__snapshots"))
    return describe_run(settings, dbt.ref("gridres__run_inputs").df(), read, kept)
