from grid_resilience.readers.relations import relation_sheet
from grid_resilience.readers.storms import storm_lines
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    relation = relation_sheet(settings, "storms_relation", dbt.ref("lnd_gridres__relation"))
    return storm_lines(settings, relation)
