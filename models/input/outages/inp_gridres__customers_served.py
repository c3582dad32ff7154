from grid_resilience.readers.customers_served import read_customers_served
from grid_resilience.readers.relations import relation_sheet
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    relation = relation_sheet(settings, "customers_served_relation", dbt.ref("lnd_gridres__relation"))
    return read_customers_served(relation or settings.customers_served)
