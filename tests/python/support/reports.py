"""Reports of in-process warehouses, and what they hold."""

import json
import re
import shutil
from html import unescape

import duckdb

from grid_resilience.app.report import write_report
from support.graph import MARTS


def save_marts(graph, path):
    """A warehouse with the marts alone, so that a report that read any other layer would fail."""
    for mart in MARTS:
        graph.build(mart)
    graph.connection.execute(f"attach '{path}' as saved; create schema saved.resilience")
    for mart in MARTS:
        graph.connection.execute(f"create table saved.resilience.{mart} as from memory.resilience.{mart}")
    graph.connection.execute("detach saved")
    return path


class Report:
    def __init__(self, warehouse):
        self.warehouse = warehouse
        self.path = warehouse.with_name("report.html")
        write_report(warehouse, self.path)
        page = self.path.read_text("utf-8")
        self.html = page.partition("</main>")[0].partition("</style>")[2]
        self.data = page.partition('id="data">')[2].partition("</script>")[0]

    @classmethod
    def of(cls, graph, folder):
        return cls(save_marts(graph, folder / "warehouse.duckdb"))

    def changed(self, folder, statements):
        """The report of a copy of the warehouse, after these statements."""
        warehouse = shutil.copy(self.warehouse, folder / "warehouse.duckdb")
        with duckdb.connect(str(warehouse)) as connection:
            connection.execute(f"use resilience; {statements}")
        return Report(warehouse)

    def query(self, query):
        with duckdb.connect(str(self.warehouse), read_only=True) as connection:
            return connection.execute(f"use resilience; {query}").fetchall()

    def text(self):
        """The heading and the opening page, which need no browser."""
        return " ".join(unescape(re.sub(r"<[^>]*>", " ", self.html)).split())

    def rows(self, name):
        """Those that the browser draws from."""
        table = json.loads(self.data)["tables"][name]
        columns = {
            key: [column["texts"][n] for n in column["at"]] if isinstance(column, dict) else column
            for key, column in table["columns"].items()
        }
        return [{key: column[n] for key, column in columns.items()} for n in range(table["length"])]
