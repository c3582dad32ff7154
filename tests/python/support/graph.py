"""Runs the code that dbt compiled, one model at a time, so that a test builds only what it asks for."""

import re
from functools import cache
from pathlib import Path

import duckdb
import pyarrow as pa

from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.app.warehouse.failures import explain
from grid_resilience.settings.load import validate
from grid_resilience.settings.var import settings_row
from support import compiled

GATE = "int_gridres__gate"
MODEL_FILES = {path.stem: path for path in PROJECT_DIR.glob("models/**/*gridres*__*")}
MARTS = sorted(name.removeprefix("gridres__") for name in MODEL_FILES if name.startswith("gridres__"))


class Graph:
    """A warehouse whose tables are built when first asked for. A mart goes by its plain name, such as "events".

    The gate is built only when asked for by name. Settings given as keywords have `method: study`, or their own.
    """

    def __init__(self, settings=None, database=":memory:", **keys):
        self.settings = settings or validate({"method": "study"} | keys, Path.cwd(), "test")
        self.connection = duckdb.connect(str(database))
        self.built = {}

    def ref(self, name):
        return self.connection.sql(f"select * from {self.build(name)}")

    def frame(self, name):
        return self.ref(name).df()

    def render(self, query):
        """Builds the models that a query names as a model does, {{ ref('events') }}, and puts their tables there."""
        return re.sub(r"\{\{ ref\('(\w+)'\) \}\}", lambda call: self.build(call[1]), query)

    def rows(self, query):
        return self.connection.execute(self.render(query)).fetchall()

    def records(self, name, where="true"):
        return self.ref(name).filter(where).order("all").to_arrow_table().to_pylist()

    def given(self, name, rows):
        """Stands a frame, an Arrow table or a query in for a model."""
        self._store(_node(name), rows, "table")
        return self

    def build(self, name):
        """Returns the name of the model's table."""
        if (node := _node(name)) not in self.built:
            try:
                self._store(node, self._rows(node), compiled.models()[node]["kind"])
            except duckdb.Error as error:
                if re.search("(InputError|SettingsError|FailedChecks): |CSV Error", str(error)):
                    raise explain(node, str(error)) from None
                error.add_note(f"while building {node}")
                raise
        return self.built[node]

    def _rows(self, node):
        if node == "inp_gridres__settings":
            return settings_row(self.settings)
        model = compiled.models()[node]
        if node == "lnd_gridres__relation" and self.settings.relations:
            model = compiled.models(node, tuple(sorted(self.settings.relations.items())))[node]
        if model["language"] == "python":
            module = _module(node)
            return module["model"](module["dbtObj"](self._load), self.connection)
        for parent in model["parents"]:
            if parent != GATE:
                self.build(parent)
        return model["code"]

    def _load(self, table):
        node = _node(table.split(".")[-1].strip('"'))
        return None if node == GATE else self.ref(node)

    def _store(self, node, rows, kind):
        table = compiled.models()[node]["table"]
        self.connection.execute(f"create schema if not exists {table.split('.')[0]}")
        if isinstance(rows, str):
            self.connection.execute(f"create or replace {kind} {table} as (\n{rows}\n)")
        else:
            # A stream may still be reading from the main connection.
            cursor = self.connection.cursor() if isinstance(rows, pa.RecordBatchReader) else self.connection
            cursor.register("model_rows", rows)
            cursor.execute(f"create or replace table {table} as from model_rows")
            cursor.unregister("model_rows")
        self.built[node] = table


@cache
def _module(node):
    module = {}
    exec(compile(compiled.models()[node]["code"].lstrip(), MODEL_FILES[node], "exec"), module)
    return module


def _node(name):
    return name if "gridres_" in name else f"gridres__{name}"
