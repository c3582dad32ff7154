"""Reports of in-process warehouses, and what they say."""

import json
import re
from html import unescape

from grid_resilience.report import write_report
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
        self.html = self.path.read_text("utf-8").partition("</main>")[0].partition("</style>")[2]

    @classmethod
    def of(cls, graph, folder):
        return cls(save_marts(graph, folder / "warehouse.duckdb"))

    def text(self, section=None):
        """What a reader can see, whatever the menus show, with single spaces between cells."""
        html = self.html.split(f'<section id="{section}">')[1].split("</section>")[0] if section else self.html
        return " ".join(unescape(re.sub(r"<script.*?</script>|<[^>]*>", " ", html)).split())

    def charts(self, title=""):
        """The traces and layout of each chart whose title begins so."""
        found = re.findall(r'<figure[^>]*><h4>([^<]*)</h4>.*?json">(.*?)</script>', self.html, re.DOTALL)
        return [json.loads(spec) for name, spec in found if unescape(name).startswith(title)]

    def traces(self, title):
        """The first such chart's traces, by name."""
        return {trace.get("name"): trace for trace in self.charts(title)[0]["traces"]}
