from grid_resilience.readers.filings.reading import compared_records


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    tables = {}
    tables["inp_gridres__outages"] = dbt.ref("inp_gridres__outages")
    tables["inp_gridres__outage_cells"] = dbt.ref("inp_gridres__outage_cells")
    tables["inp_gridres__outage_files"] = dbt.ref("inp_gridres__outage_files")
    tables["inp_gridres__outage_rows"] = dbt.ref("inp_gridres__outage_rows")
    tables["int_gridres__interruptions"] = dbt.ref("int_gridres__interruptions")
    tables["int_gridres__outages"] = dbt.ref("int_gridres__outages")
    return compared_records(session, dbt.ref("inp_gridres__filings"), tables)
