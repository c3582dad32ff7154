"""Tells our tables and views from those that a user added, even in our schemas. Ours are known by exact name."""

from pathlib import Path

import duckdb

from grid_resilience.app.warehouse.files import has_table
from grid_resilience.app.warehouse.nodes import NODES, relation_name
from grid_resilience.errors import InputError

# A warehouse lists its models in the table built_with, but for one of release 0.1.0, which has these.
_FIRST_RELEASE = Path(__file__).with_name("first_release_models.txt").read_text("utf-8").split()
BUILT_WITH = "gridres_landing.built_with"


def our_relations(connection: duckdb.DuckDBPyConnection) -> dict[str, str]:
    """Each `schema.name` that this release or an earlier one built, with its kind: `table` or `view`."""
    nodes = [*_FIRST_RELEASE, *(node for node in NODES if not node.startswith("gridres__"))]
    if has_table(connection, *BUILT_WITH.split(".")):
        nodes += [node for (node,) in connection.execute(f"select model from {BUILT_WITH}").fetchall()]
    ours = set(map(relation_name, nodes))
    return {name: kind for name, kind in _relations(connection).items() if name in ours}


def drop_ours(connection: duckdb.DuckDBPyConnection) -> None:
    """Clears the way for a whole build, and refuses if that would replace a user's table with a new mart."""
    ours, marts = our_relations(connection), set(map(relation_name, NODES))
    for name, kind in _relations(connection).items():
        if name in marts and name not in ours:
            raise InputError(
                f"The warehouse has a {kind} of your own, {name}, and this release writes one of that name. Nothing "
                f"was changed. Rename yours (alter {kind} {name} rename to my_{name.split('.')[1]}), or choose "
                "another --out."
            )
    for name, kind in ours.items():
        connection.execute(f"drop {kind} {name}")
    connection.execute(f"drop table if exists {BUILT_WITH}")


def _relations(connection: duckdb.DuckDBPyConnection) -> dict[str, str]:
    query = """
        select lower(table_schema || '.' || table_name), if(table_type = 'VIEW', 'view', 'table')
        from information_schema.tables
        where table_catalog = current_database()
        order by all
    """
    return dict(connection.execute(query).fetchall())
