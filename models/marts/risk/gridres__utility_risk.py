from grid_resilience.analysis.stats.risk_tables import EVENT_COLUMNS, risk_table
from grid_resilience.settings.model import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    events = dbt.ref("int_gridres__utility_events").select(EVENT_COLUMNS).df()
    utility, variations = (
        dbt.ref("int_gridres__utility").df(),
        dbt.ref("int_gridres__variations").filter("area = 'all'"),
    )
    return risk_table(events, utility, settings.c_large, settings.large_event_size, variations.df())
