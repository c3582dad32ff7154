from grid_resilience.readers.relations import describe_relations
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    return describe_relations(settings, dbt.ref("lnd_gridres__relation"), session)
