from grid_resilience.analysis.events.link_trials import link_trials
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    return link_trials(dbt.ref("int_gridres__trial_outages").order("all").df(), settings)
