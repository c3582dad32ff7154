from grid_resilience.analysis.stats.by_area import of_single_outages
from grid_resilience.analysis.stats.recommended_tables import EVENT_COLUMNS, event_backtests_table
from grid_resilience.settings.model import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    events = dbt.ref("gridres__events").filter("event_size > 1").select(EVENT_COLUMNS).order("event_id").df()
    first_test_year = dbt.ref("int_gridres__years").max("first_test_year").fetchall()[0][0]
    class_starts = settings.medium_event_size, settings.large_event_size
    return of_single_outages(
        lambda areas: event_backtests_table(events, areas, first_test_year, class_starts),
        dbt.ref("gridres__areas").df(),
    )
