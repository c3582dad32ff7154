from grid_resilience.analysis.effects.schema import SCHEMA
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    dbt.ref("int_gridres__gate")
    completed = dbt.ref("inp_gridres__completed_projects")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    if settings.has_snapshots or not len(completed):
        return SCHEMA.empty_table()
    from grid_resilience.analysis.effects.table import measured_effects

    return measured_effects(
        completed,
        dbt.ref("int_gridres__event_outages"),
        dbt.ref("int_gridres__period"),
        dbt.ref("int_gridres__coverage"),
        dbt.ref("inp_gridres__outage_files"),
        dbt.ref("inp_gridres__outage_cells"),
        settings,
    )
