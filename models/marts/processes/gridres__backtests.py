from grid_resilience.analysis.stats.backtests import EVENT_COLUMNS, backtests_table
from grid_resilience.analysis.stats.by_area import of_single_outages
from grid_resilience.analysis.stats.recommended_tables import with_recommended_scores


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    points = dbt.ref("int_gridres__pooled_gaps").filter("is_training").df()
    events = dbt.ref("gridres__events").select(EVENT_COLUMNS).filter("event_size > 1").df()
    first_test_year = dbt.ref("int_gridres__years").max("first_test_year").fetchall()[0][0]
    tested = dbt.ref("gridres__event_backtests").df()
    return of_single_outages(
        lambda areas: with_recommended_scores(backtests_table(points, events, areas, first_test_year), tested),
        dbt.ref("gridres__areas").df(),
    )
