from grid_resilience.analysis.plan.inputs import Tables
from grid_resilience.analysis.plan.table import appraisals_table
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    dbt.ref("int_gridres__gate")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    tables = Tables(
        projects=dbt.ref("inp_gridres__projects"),
        event_outages=dbt.ref("int_gridres__event_outages"),
        major_event_days=dbt.ref("int_gridres__major_event_days"),
        period=dbt.ref("int_gridres__period"),
        outage_files=dbt.ref("inp_gridres__outage_files"),
        outage_cells=dbt.ref("inp_gridres__outage_cells"),
        interruption_costs=dbt.ref("inp_gridres__interruption_costs"),
        years=dbt.ref("int_gridres__years"),
    )
    return appraisals_table(tables, settings)
