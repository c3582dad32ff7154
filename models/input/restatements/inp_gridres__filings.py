from grid_resilience.readers.filings.reading import read_filings
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    return read_filings(Settings.from_relation(dbt.ref("inp_gridres__settings")))
