from grid_resilience.analysis.rerun.inputs import Tables
from grid_resilience.analysis.rerun.table import rerun_table
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    # The view scenario_events reads this table, which must therefore stay as it was when a check fails.
    dbt.ref("int_gridres__gate")
    tables = Tables(
        event_outages=dbt.ref("int_gridres__event_outages"),
        events=dbt.ref("int_gridres__events"),
        areas=dbt.ref("gridres__areas"),
        customers_served=dbt.ref("int_gridres__customers_served"),
        outage_rate_fits=dbt.ref("gridres__outage_rate_fits"),
        outage_files=dbt.ref("inp_gridres__outage_files"),
        outage_cells=dbt.ref("inp_gridres__outage_cells"),
        interruption_costs=dbt.ref("inp_gridres__interruption_costs"),
        major_events=dbt.ref("int_gridres__major_events"),
        plan_outages=dbt.ref("int_gridres__plan_outages"),
        utility=dbt.ref("int_gridres__utility"),
        utility_outages=dbt.ref("int_gridres__relinked_outages"),
        utility_events=dbt.ref("int_gridres__utility_events"),
    )
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings")).with_choices(dbt.ref("int_gridres__choices"))
    return rerun_table(tables, settings)
