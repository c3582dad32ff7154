"""Today's graph over a stored warehouse, which an earlier release may have built. The warehouse is only read."""

from collections.abc import Collection

import duckdb

from grid_resilience.app.warehouse.graph import Graph
from grid_resilience.app.warehouse.nodes import NODES, SETTINGS_MODELS, properties, relation_name
from grid_resilience.settings import Settings

# Where earlier releases kept the rows of a model.
FORMER_NAMES = {
    "inp_gridres__outages": "stg_gridres__outages",
    "inp_gridres__stations": "stg_gridres__stations",
    "inp_gridres__storms": "stg_gridres__storms",
    "inp_gridres__weather_readings": "gridres__weather_readings",
    "inp_gridres__daily_weather": "gridres__daily_weather",
    "int_gridres__events": "gridres__events",
}
# Columns that earlier releases lack, and that only the files could fill. They are taken as NULL.
_NO_STAGES = {"stages": "struct(customer_class varchar, seconds bigint, customers bigint, customer_seconds bigint)[]"}
_LATER_COLUMNS = {
    "inp_gridres__outages": _NO_STAGES,
    "int_gridres__located_outages": _NO_STAGES,
    "inp_gridres__customers_served": {"circuit": "varchar"},
}


def stored_settings(connection: duckdb.DuckDBPyConnection) -> Settings:
    """The settings under which the warehouse was built."""
    return Settings.from_relation(connection.table(relation_name("lnd_gridres__settings")))


def stored_graph(connection: duckdb.DuckDBPyConnection, settings: Settings, rebuild: Collection[str] = ()) -> Graph:
    """A graph that takes each model from the warehouse, and builds in temporary tables what the warehouse lacks.

    A table is lacking without every column that its YAML lists, so list a new column for each model that gains it.
    A landing table is taken as it is, since the files that it came from may have changed or gone.

    Args:
        connection: to the warehouse. It may be read-only.
        settings: for the models that are built.
        rebuild: models to build although the warehouse has them: those that `settings` change, and their descendants.
    """
    query = "select schema_name || '.' || table_name, list(column_name) from duckdb_columns() group by all"
    columns = dict(connection.execute(query).fetchall())
    built = {}
    for node in NODES.keys() - {*rebuild, *SETTINGS_MODELS}:
        for name in (FORMER_NAMES.get(node, node), node):
            table, needed = relation_name(name), _listed_columns(node) | _listed_columns(name)
            later = _LATER_COLUMNS.get(node, {})
            if table in columns and (node.startswith("lnd_") or needed <= {*columns[table], *later}):
                nulls = "".join(f", null::{kind} as {new}" for new, kind in later.items() if new not in columns[table])
                built[node] = f"(select *{nulls} from {table})" if nulls else table
    return Graph(connection, settings, built, temporary=True)


def _listed_columns(node: str) -> set[str]:
    return {column["name"] for column in properties(node).get("columns", [])}
