import pyarrow as pa

from grid_resilience.readers.provenance import describe_inputs
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    dbt.ref("int_gridres__gate")
    files = describe_inputs(Settings.from_relation(dbt.ref("inp_gridres__settings")))
    return pa.concat_tables([files, dbt.ref("inp_gridres__relations").to_arrow_table().cast(files.schema)])
