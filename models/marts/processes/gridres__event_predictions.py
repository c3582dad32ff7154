from grid_resilience.settings.model import Settings
from grid_resilience.stats.process_tables import HISTORY_COLUMNS, event_predictions_table


def model(dbt, session):
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    events = dbt.ref("gridres__events").select(HISTORY_COLUMNS).df()
    fits, areas = dbt.ref("gridres__process_fits").df(), dbt.ref("gridres__areas").df()
    return event_predictions_table(fits, events, areas, (settings.medium_event_size, settings.large_event_size))
