from grid_resilience.quality.expectations import check_expectations
from grid_resilience.quality.extract_rows import count_rows, outage_rows
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    if settings.has_snapshots:
        rows = count_rows(dbt.ref("inp_gridres__snapshots"))
    else:
        rows = outage_rows(
            dbt.ref("int_gridres__checked_rows"),
            dbt.ref("inp_gridres__outage_cells"),
            dbt.ref("inp_gridres__outage_files"),
        )
    return check_expectations(settings.expectations, rows)
