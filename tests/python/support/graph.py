"""Runs the project's real models in this process, without dbt's seconds of start-up. test_doors.py holds it to dbt."""

import runpy
from functools import cache
from pathlib import Path

import duckdb
import jinja2
import yaml

from grid_resilience.errors import InputError, SettingsError
from grid_resilience.project import PROJECT_DIR
from grid_resilience.settings.load import validate
from grid_resilience.settings.var import to_var

SCHEMAS = {"lnd": "gridres_landing", "stg": "gridres_staging", "int": "gridres_intermediate"}
NODES = {
    path.stem: path
    for pattern in ("models/**/*.sql", "models/**/*.py", "seeds/*.csv")
    for path in PROJECT_DIR.glob(pattern)
}
MARTS = sorted(name.removeprefix("gridres__") for name in NODES if name.startswith("gridres__"))
JINJA = jinja2.Environment(extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"], undefined=jinja2.StrictUndefined)


@cache
def _template(path):
    macros = "".join(
        file.read_text("utf-8")
        for file in sorted(PROJECT_DIR.glob("macros/*.sql"))
        if "{% test" not in file.read_text("utf-8")
    )
    return JINJA.from_string(macros + path.read_text("utf-8"))


def _relation_name(name):
    if name.startswith("gridres__"):
        return f"resilience.{name.removeprefix('gridres__')}"
    return f"{SCHEMAS.get(name[:3], 'gridres_seeds')}.{name}"


class Graph:
    """A warehouse whose tables are built when first asked for. A mart goes by its plain name, such as "events"."""

    def __init__(self, settings=None, database=":memory:", **keys):
        self.settings = settings or validate(keys, Path.cwd(), "test")
        self.connection = duckdb.connect(str(database))
        self.built = set()
        for schema in (*SCHEMAS.values(), "gridres_seeds", "resilience"):
            self.connection.execute(f"create schema if not exists {schema}")

    def frame(self, name):
        return self.ref(name).df()

    def rows(self, query):
        """The rows of a query that names its tables as a model does: {{ ref('events') }}."""
        return self.connection.execute(self._render(JINJA.from_string(query))).fetchall()

    def records(self, name, where="true"):
        return self.ref(name).filter(where).order("all").to_arrow_table().to_pylist()

    def given(self, name, rows):
        """Stands a frame, an Arrow table or a query in for a model."""
        self._store(self._node(name), rows)
        return self

    def ref(self, name):
        return self.connection.sql(f"select * from {self.build(name)}")

    def config(self, **_):
        """Python models may call dbt.config."""

    def build(self, name):
        name = self._node(name)
        if name not in self.built:
            try:
                self._store(name, self._run(NODES[name]))
            except duckdb.Error as error:
                for kind in (InputError, SettingsError):
                    if f"{kind.__name__}: " in str(error):
                        raise kind(str(error).split(f"{kind.__name__}: ")[1]) from None
                error.add_note(f"while building {name}")
                raise
        return _relation_name(name)

    def _node(self, name):
        return name if name in NODES or "gridres_" in name else f"gridres__{name}"

    def _run(self, path):
        if path.suffix == ".csv":
            return self.connection.read_csv(str(path), header=True)
        if path.suffix == ".py":
            return runpy.run_path(str(path))["model"](self, self.connection)
        return self._render(_template(path))

    def _render(self, template):
        variables = {"gridres": to_var(self.settings)}
        return template.render(ref=self.build, var=variables.get, config=lambda **_: "", toyaml=yaml.safe_dump)

    def _store(self, name, rows):
        if isinstance(rows, str):
            self.connection.execute(f"create or replace table {_relation_name(name)} as (\n{rows}\n)")
        else:
            # As dbt-duckdb does: a stream of batches may still be reading from the main connection.
            cursor = self.connection if isinstance(rows, duckdb.DuckDBPyRelation) else self.connection.cursor()
            cursor.register("model_rows", rows)
            cursor.execute(f"create or replace table {_relation_name(name)} as select * from model_rows")
            cursor.unregister("model_rows")
        self.built.add(name)
