from grid_resilience.settings.model import Settings
from grid_resilience.stats.process_tables import event_predictions_table
from grid_resilience.stats.recommended_tables import EVENT_COLUMNS, with_recommended_forecasts


def model(dbt, session):
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    events = dbt.ref("gridres__events").select(EVENT_COLUMNS).df()
    fits, areas = dbt.ref("gridres__process_fits").df(), dbt.ref("gridres__areas").df()
    class_starts = settings.medium_event_size, settings.large_event_size
    of_the_study = event_predictions_table(fits, events, areas, class_starts)
    return with_recommended_forecasts(of_the_study, events, dbt.ref("gridres__backtests").df(), areas, class_starts)
