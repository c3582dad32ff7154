from grid_resilience.analysis.events.relinking import relink
from grid_resilience.analysis.events.variations import Links
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings")).with_choices(dbt.ref("int_gridres__choices"))
    links = Links(settings.event_link_hours, settings.event_link_km)
    return relink(dbt.ref("int_gridres__flagged_outages"), links, settings.allow_chained_events)
