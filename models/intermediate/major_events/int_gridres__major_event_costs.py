from grid_resilience.analysis.rerun.major_events import cost_table
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    members = dbt.ref("gridres__outages").filter("major_event_id is not null").select("outage_id, major_event_id")
    return cost_table(
        dbt.ref("int_gridres__outages").join(members.set_alias("members"), "outage_id"),
        dbt.ref("inp_gridres__interruption_costs"),
        Settings.from_relation(dbt.ref("inp_gridres__settings")),
    )
