from grid_resilience.analysis.events.linking import events_by_place
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings")).with_choices(dbt.ref("int_gridres__choices"))
    return events_by_place(dbt.ref("int_gridres__outages"), settings.event_link_km, "area")
