from grid_resilience.analysis.events.area_choice import Record, area_choice
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    record = Record(
        outages=dbt.ref("inp_gridres__outages"),
        cells=dbt.ref("inp_gridres__outage_cells"),
        files=dbt.ref("inp_gridres__outage_files"),
        customers_served=dbt.ref("inp_gridres__customers_served"),
        station_facts=dbt.ref("int_gridres__station_facts"),
    )
    return area_choice(record, Settings.from_relation(dbt.ref("inp_gridres__settings")))
