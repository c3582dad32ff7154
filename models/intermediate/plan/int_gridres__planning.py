from grid_resilience.analysis.plan.schema import as_row
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.ref("int_gridres__gate")
    projects = dbt.ref("inp_gridres__projects")
    if not len(projects):
        return as_row()
    from grid_resilience.analysis.plan.inputs import Tables
    from grid_resilience.analysis.plan.table import plan_table

    tables = Tables(
        projects=projects,
        event_outages=dbt.ref("int_gridres__event_outages"),
        major_event_days=dbt.ref("int_gridres__major_event_days"),
        period=dbt.ref("int_gridres__period"),
        years=dbt.ref("int_gridres__years"),
        outage_files=dbt.ref("inp_gridres__outage_files"),
        outage_cells=dbt.ref("inp_gridres__outage_cells"),
        interruption_costs=dbt.ref("inp_gridres__interruption_costs"),
    )
    return plan_table(tables, Settings.from_relation(dbt.ref("inp_gridres__settings")))
