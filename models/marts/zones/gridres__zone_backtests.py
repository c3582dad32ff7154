from grid_resilience.analysis.zones.backtests import backtest_table
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    events = dbt.ref("gridres__zone_events").select("zone_id, started_at, event_size, event_duration_hours")
    return backtest_table(
        restoration_fits=dbt.ref("gridres__restoration_fits").df(),
        storms=dbt.ref("gridres__storm_impacts").filter("intensity is not null").order("zone_id, started_at").df(),
        events=events.order("all").df(),
        settings=Settings.from_relation(dbt.ref("inp_gridres__settings")),
    )
