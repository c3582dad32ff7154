from grid_resilience.analysis.zones.backtests import with_backtests
from grid_resilience.analysis.zones.forecast_table import forecast_table
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    storms = dbt.ref("gridres__storm_impacts").filter("intensity is not null").order("zone_id, started_at").df()
    of_the_study = forecast_table(
        restoration_fits=dbt.ref("gridres__restoration_fits").df(),
        fragility_fits=dbt.ref("gridres__fragility_fits").df(),
        storms=storms,
        events=dbt.ref("gridres__zone_events").select("zone_id", "event_size", "event_duration_hours").df(),
        settings=Settings.from_relation(dbt.ref("inp_gridres__settings")).with_choices(dbt.ref("int_gridres__choices")),
    )
    return with_backtests(of_the_study, storms, dbt.ref("gridres__zone_backtests").df())
