"""Models built for a benchmark, in a warehouse that is gone once they are in memory."""

from collections.abc import Sequence

import duckdb

from grid_resilience.analysis.plan import inputs
from grid_resilience.app.warehouse.build import build, scratch
from grid_resilience.app.warehouse.files import attach_stored, find_tables
from grid_resilience.settings import Settings


def built(settings: Settings, models: Sequence[str]) -> list[duckdb.DuckDBPyRelation]:
    connection = duckdb.connect()
    with scratch() as warehouse:
        build(settings, warehouse, models)
        attach_stored(connection, warehouse)
        connection.execute("copy from database stored to memory; detach stored")
    return [find_tables(connection).table(model.removeprefix("gridres__")) for model in models]


def plan_tables(settings: Settings) -> inputs.Tables:
    layers = dict.fromkeys(("projects", "outage_files", "outage_cells", "interruption_costs"), "inp")
    return inputs.Tables(
        *built(settings, [f"{layers.get(name, 'int')}_gridres__{name}" for name in inputs.Tables._fields])
    )
