from grid_resilience.readers.relations import relation_sheet
from grid_resilience.readers.weather.landing import weather_lines
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    relation = relation_sheet(settings, "weather_relation", dbt.ref("lnd_gridres__relation"))
    return weather_lines(settings, relation)
