"""Runs the project's real models on a DuckDB connection, without dbt's seconds of start-up. A test holds it to dbt."""

import re
import runpy
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import duckdb
import jinja2
import yaml

from grid_resilience.errors import InputError, SettingsError
from grid_resilience.project import PROJECT_DIR
from grid_resilience.settings import Settings
from grid_resilience.settings.var import to_var

GATE = "int_gridres__gate"
NODES = {
    path.stem: path
    for pattern in ("models/**/*.sql", "models/**/*.py", "seeds/*.csv")
    for path in PROJECT_DIR.glob(pattern)
}
_SCHEMAS = {"lnd": "gridres_landing", "stg": "gridres_staging", "inp": "gridres_input", "int": "gridres_intermediate"}
_JINJA = jinja2.Environment(extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"])


def relation_name(name: str) -> str:
    """Where `gridres run` puts a model or a seed."""
    if name.startswith("gridres__"):
        return f"resilience.{name.removeprefix('gridres__')}"
    return f"{_SCHEMAS.get(name[:3], 'gridres_seeds')}.{name}"


class Graph:
    """Builds each model when it is first asked for, with what it needs. The gate is built only when asked for by name.

    Args:
        connection: where the tables go.
        settings: as the var `gridres` would give them.
        built: the relation that stands for each model which need not be built, such as those of a warehouse.
        temporary: build temporary tables, which a read-only connection allows.
    """

    def __init__(
        self,
        connection: duckdb.DuckDBPyConnection,
        settings: Settings,
        built: Mapping[str, str] | None = None,
        temporary: bool = False,
    ) -> None:
        self.connection = connection
        self.settings = settings
        self.built = dict(built or {})
        self._temporary = temporary
        self._context = {
            "ref": lambda node: node if node == GATE else self.build(node),
            "source": lambda *names: ".".join(names),
            "var": {"gridres": to_var(settings)}.get,
            "config": lambda **_: "",
            "toyaml": yaml.safe_dump,
        }
        macros = _macros().make_module(self._context)
        self._context |= {name: macro for name, macro in vars(macros).items() if not name.startswith("_")}

    def ref(self, node: str) -> duckdb.DuckDBPyRelation:
        return self.connection.sql(f"select * from {self.build(node)}")

    def build(self, node: str) -> str:
        """Returns the name of the model's table."""
        if node not in self.built:
            try:
                self.store(node, self._rows(NODES[node]), as_view=_is_view(node))
            except duckdb.Error as error:
                for kind in (InputError, SettingsError):
                    if f"{kind.__name__}: " in str(error):
                        raise kind(str(error).split(f"{kind.__name__}: ")[1]) from None
                error.add_note(f"while building {node}")
                raise
        return self.built[node]

    def render(self, sql: str) -> str:
        """Builds the models that this SQL names in `ref`, and returns it as DuckDB takes it."""
        return _template(sql).render(self._context)

    def store(self, node: str, rows: Any, as_view: bool = False) -> None:
        """Makes a query, a relation, a frame or Arrow data the model's table."""
        table = f"temp.main.{node}" if self._temporary else relation_name(node)
        kind = ("temporary " if self._temporary else "") + ("view" if as_view else "table")
        create = f"create or replace {kind} {table} as"
        if not self._temporary:
            self.connection.execute(f"create schema if not exists {table.split('.')[0]}")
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

    def _rows(self, path: Path) -> Any:
        if path.suffix == ".csv":
            return self.connection.read_csv(str(path), header=True)
        if path.suffix == ".py":
            return runpy.run_path(str(path))["model"](_Dbt(self), self.connection)
        return self.render(path.read_text("utf-8"))


class _Dbt(NamedTuple):
    """Stands in for dbt's first argument to a Python model."""

    graph: Graph

    def ref(self, node: str) -> duckdb.DuckDBPyRelation | None:
        return None if node == GATE else self.graph.ref(node)

    def config(self, **_: Any) -> None:
        """Only dbt has a use for it."""


def _is_view(node: str) -> bool:
    return bool(re.search(r"config\(materialized='view'", NODES[node].read_text("utf-8")))


@cache
def _template(sql: str) -> jinja2.Template:
    return _JINJA.from_string(sql)


@cache
def _macros() -> jinja2.Template:
    """Those in the folders below macros/ are hooks and generic tests, which only dbt can run."""
    return _template("".join(path.read_text("utf-8") for path in sorted(PROJECT_DIR.glob("macros/*.sql"))))
