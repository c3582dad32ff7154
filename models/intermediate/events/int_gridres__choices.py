from grid_resilience.analysis.events.choices import choices_table
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    return choices_table(
        areas=dbt.ref("int_gridres__area_choice"),
        trials=dbt.ref("int_gridres__link_trials"),
        weather_days=dbt.ref("int_gridres__weather_days"),
        settings=Settings.from_relation(dbt.ref("inp_gridres__settings")),
    )
