from grid_resilience.analysis.stats.by_area import of_single_outages
from grid_resilience.analysis.stats.process_tables import event_predictions_table
from grid_resilience.analysis.stats.recommended_tables import EVENT_COLUMNS, with_recommended_forecasts
from grid_resilience.settings.model import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    events = dbt.ref("gridres__events").filter("event_size is not null").select(EVENT_COLUMNS).df()
    fits, backtests = dbt.ref("gridres__process_fits").df(), dbt.ref("gridres__backtests").df()
    class_starts = settings.medium_event_size, settings.large_event_size

    def table_of(areas):
        of_the_study = event_predictions_table(fits, events, areas, class_starts)
        return with_recommended_forecasts(of_the_study, events, backtests, areas, class_starts)

    return of_single_outages(table_of, dbt.ref("gridres__areas").df())
