from grid_resilience.analysis.events.link_trials import try_links
from grid_resilience.settings import Settings


def model(dbt, session):
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    outages = dbt.ref("int_gridres__trial_outages").order("all").df()
    hours, km = settings.try_link_hours, settings.try_link_km
    return try_links(outages, hours, km, settings.c_large, settings.large_event_size)
