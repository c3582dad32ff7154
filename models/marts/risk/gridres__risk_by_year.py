from grid_resilience.analysis.stats.risk_tables import EVENT_COLUMNS, risk_by_year_table
from grid_resilience.settings.model import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    events = dbt.ref("gridres__events").select(EVENT_COLUMNS).df()
    period = dbt.ref("int_gridres__period").set_alias("period")
    # The period's note concerns the years that reach beyond the records.
    is_beyond = "year <= year(first_recorded_date) and first_recorded_date > first_date"
    is_beyond += " or year >= year(last_recorded_date) and last_recorded_date < last_date"
    years = dbt.ref("int_gridres__years").cross(period)
    years = years.select(
        f"year, years_in_period, gap_years_by_area, whole_share, if({is_beyond}, period_note, null) as period_note"
    )
    return risk_by_year_table(
        events, dbt.ref("gridres__areas").df(), years.df(), settings.c_large, settings.large_event_size
    )
