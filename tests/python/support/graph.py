"""The package's own renderer, with the short forms that tests use."""

from pathlib import Path

import duckdb

from grid_resilience.app.warehouse import graph
from grid_resilience.app.warehouse.nodes import NODES
from grid_resilience.settings.load import validate

MARTS = sorted(name.removeprefix("gridres__") for name in NODES if name.startswith("gridres__"))


class Graph(graph.Graph):
    """A warehouse whose tables are built when first asked for. A mart goes by its plain name, such as "events"."""

    def __init__(self, settings=None, database=":memory:", **keys):
        super().__init__(
            duckdb.connect(str(database)), settings or validate({"method": "study"} | keys, Path.cwd(), "test")
        )

    def frame(self, name):
        return self.ref(name).df()

    def rows(self, query):
        """The rows of a query that names its tables as a model does: {{ ref('events') }}."""
        return self.connection.execute(self.render(query)).fetchall()

    def records(self, name, where="true"):
        return self.ref(name).filter(where).order("all").to_arrow_table().to_pylist()

    def given(self, name, rows):
        """Stands a frame, an Arrow table or a query in for a model."""
        self.store(_node(name), rows)
        return self

    def build(self, name):
        return super().build(_node(name))


def _node(name):
    return name if "gridres_" in name else f"gridres__{name}"
