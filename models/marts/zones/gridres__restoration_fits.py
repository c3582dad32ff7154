from grid_resilience.analysis.zones.fits import restoration_table
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    sizes = dbt.ref("gridres__zone_events").aggregate(
        "zone_id, event_size, count(*) as events, min(note) as chain_note,"
        "sum(date_diff('second', started_at, ended_at)) / count(*) / 3600 as mean_hours"
    )
    return restoration_table(dbt.ref("gridres__zones").df(), sizes.df(), settings.allow_chained_events)
