"""Runs the project's real models on a DuckDB connection, without dbt's seconds of start-up. A test holds it to dbt."""

import glob
import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

import duckdb
import jinja2
import yaml

from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.app.warehouse.failures import explain
from grid_resilience.app.warehouse.nodes import GATE, NODES, code, materialization, properties, relation_name
from grid_resilience.settings import Settings
from grid_resilience.settings.var import to_var

_JINJA = jinja2.Environment(extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"])


class Graph:
    """Builds each model when it is first asked for, with what it needs. The gate is built only when asked for by name.

    Args:
        connection: where the tables go.
        settings: as the var `gridres` would give them.
        built: the relation that stands for each model which need not be built, such as those of a warehouse.
        temporary: build temporary tables, which a read-only connection allows.
        stop_at_gate: make the gate fail where a check does.
    """

    def __init__(
        self,
        connection: duckdb.DuckDBPyConnection,
        settings: Settings,
        built: Mapping[str, str] | None = None,
        temporary: bool = False,
        stop_at_gate: bool = False,
    ) -> None:
        self.connection = connection
        self.settings = settings
        self.built = dict(built or {})
        self._temporary = temporary
        self._context = _context(
            lambda node: node if node == GATE else self.build(node), to_var(settings, stop_at_gate)
        )

    def ref(self, node: str) -> duckdb.DuckDBPyRelation:
        return self.connection.sql(f"select * from {self.build(node)}")

    def build(self, node: str, table: str | None = None) -> str:
        """Returns the name of the model's table, which is the usual one unless `table` is given."""
        if node not in self.built:
            try:
                self.store(node, self._rows(node), materialization(node) == "view", table)
            except duckdb.Error as error:
                if re.search("(Input|Settings)Error: ", str(error)):
                    raise explain(node, str(error)) from None
                error.add_note(f"while building {node}")
                raise
        return self.built[node]

    def render(self, sql: str) -> str:
        """Builds the models that this SQL names in `ref`, and returns it as DuckDB takes it."""
        return _template(sql).render(self._context)

    def store(self, node: str, rows: Any, as_view: bool = False, table: str | None = None) -> None:
        """Makes a query, a relation, a frame or Arrow data the model's table."""
        if not table:
            table = f"temp.main.{node}" if self._temporary else relation_name(node)
            if not self._temporary:
                self.connection.execute(f"create schema if not exists {table.split('.')[0]}")
        kind = ("temporary " if self._temporary else "") + ("view" if as_view else "table")
        create = f"create or replace {kind} {table} as"
        if isinstance(rows, str):
            self.connection.execute(f"{create} (\n{rows}\n)")
        else:
            # A stream may still be reading from the main connection, which alone sees its temporary tables.
            if self._temporary and hasattr(rows, "read_all"):
                rows = rows.read_all()
            cursor = self.connection.cursor() if hasattr(rows, "read_all") else self.connection
            cursor.register("model_rows", rows)
            cursor.execute(f"{create} select * from model_rows")
            cursor.unregister("model_rows")
        self.built[node] = table

    def _rows(self, node: str) -> Any:
        path = NODES[node]
        if path.suffix == ".csv":
            types = properties(node).get("config", {}).get("column_types", {})
            return self.connection.read_csv(glob.escape(str(path)), header=True, dtype=types, sep=",")
        if path.suffix == ".py":
            module: dict[str, Any] = {}
            exec(compile(code(node), path, "exec"), module)
            return module["model"](_Dbt(self), self.connection)
        return self.render(code(node))


class _Dbt(NamedTuple):
    """Stands in for dbt's first argument to a Python model."""

    graph: Graph

    def ref(self, node: str) -> duckdb.DuckDBPyRelation | None:
        return None if node == GATE else self.graph.ref(node)

    def config(self, **_: Any) -> None:
        """Only dbt has a use for it."""


@cache
def parents(node: str) -> frozenset[str]:
    """The models and seeds that a node names in `ref`."""
    if NODES[node].suffix != ".sql":
        return frozenset(re.findall(r'dbt\.ref\("(\w+)"\)', code(node)))
    named: dict[str, str] = {}
    _template(code(node)).render(_context(lambda name: named.setdefault(name, name), {}))
    return frozenset(named)


def _context(ref: Callable[[str], str], var: dict[str, Any]) -> dict[str, Any]:
    """What dbt gives to a model's Jinja, as far as ours use it."""
    context = {
        "ref": ref,
        "source": lambda *names: ".".join(names),
        "var": {"gridres": var}.get,
        "config": lambda **_: "",
        "toyaml": yaml.safe_dump,
    }
    macros = _macros().make_module(context)
    return context | {name: macro for name, macro in vars(macros).items() if not name.startswith("_")}


@cache
def _template(sql: str) -> jinja2.Template:
    return _JINJA.from_string(sql)


@cache
def _macros() -> jinja2.Template:
    """Those in the folders below macros/ are hooks and generic tests, which only dbt can run."""
    return _template("".join(path.read_text("utf-8") for path in sorted(PROJECT_DIR.glob("macros/*.sql"))))
