"""Builds the project's models into a warehouse, two at a time, as `dbt run` would but without its time for each."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from graphlib import TopologicalSorter
from pathlib import Path

import duckdb

from grid_resilience import progress
from grid_resilience.app.project import dbt_profile
from grid_resilience.app.warehouse.failures import explain
from grid_resilience.app.warehouse.files import connect_to_write
from grid_resilience.app.warehouse.graph import Graph, parents
from grid_resilience.app.warehouse.nodes import NODES, is_scratch, materialization, properties, relation_name
from grid_resilience.app.warehouse.steps import Display, Step
from grid_resilience.errors import GridresError
from grid_resilience.settings import Settings

_SCRATCH = "gridres_in_memory"


def build(settings: Settings, warehouse: Path, nodes: Iterable[str] = NODES, kept: Collection[str] = ()) -> None:
    """Builds `nodes` and all that they need, but for what is `kept` in the warehouse already, and closes it."""
    needs, pending = {}, list(nodes)
    while pending:
        if (node := pending.pop()) not in needs:
            needs[node] = parents(node).difference(kept)
            pending += needs[node]
    with connect_to_write(warehouse) as connection:
        connection.execute("set memory_limit = ?", [settings.memory_limit])
        if settings.threads:
            connection.execute("set threads = ?", [settings.threads])
        connection.execute(f"attach ':memory:' as {_SCRATCH}")
        for schema in {relation_name(node).split(".")[0] for node in needs}:
            connection.execute(f"create schema if not exists {schema}")
        _Builder(connection, settings, needs, kept).run()
        _describe(connection, [node for node in needs if node.startswith("gridres__")])


class _Builder:
    def __init__(
        self,
        connection: duckdb.DuckDBPyConnection,
        settings: Settings,
        needs: Mapping[str, frozenset[str]],
        kept: Collection[str],
    ) -> None:
        self._connection, self._settings, self._needs = connection, settings, needs
        self._built = {node: relation_name(node) for node in kept}
        self._readers = Counter(parent for of_node in needs.values() for parent in of_node)
        self._running: dict[Future[None], Step] = {}
        self._display, self._begun = Display(len(needs)), 0

    def run(self) -> None:
        order, rank = TopologicalSorter(self._needs), _longest_chains(self._needs)
        ready: list[str] = []
        order.prepare()
        threads = min(dbt_profile()["threads"], self._settings.threads or len(NODES))
        with ThreadPoolExecutor(threads) as pool:
            try:
                while order.is_active():
                    ready = sorted([*ready, *order.get_ready()], key=lambda node: (rank[node], node))
                    while ready and len(self._running) < threads:
                        self._start(ready.pop(), pool)
                    done, _ = wait(self._running, timeout=1, return_when=FIRST_COMPLETED)
                    order.done(*map(self._finish, done))
                    if not done:
                        self._display.remind(next(iter(self._running.values())))
            finally:
                self._stop()

    def _start(self, node: str, pool: ThreadPoolExecutor) -> None:
        self._begun += 1
        step = Step(node, self._begun, self._connection.cursor())
        self._running[pool.submit(self._build, step)] = step
        self._display.show(step)

    def _build(self, step: Step) -> None:
        progress.watcher.set(step.report)
        step.cursor.execute("set enable_progress_bar = true; set enable_progress_bar_print = false")
        graph = Graph(step.cursor, self._settings, dict(self._built), stop_at_gate=True)
        self._built[step.node] = graph.build(
            step.node, f"{_SCRATCH}.main.{step.node}" if is_scratch(step.node) else None
        )

    def _finish(self, future: Future[None]) -> str:
        step = self._running.pop(future)
        step.cursor.close()
        if isinstance(error := future.exception(), GridresError):
            raise error
        if error:
            raise explain(step.node, f"{type(error).__name__}: {error}") from error
        for parent in self._needs[step.node]:
            self._readers[parent] -= 1
            if is_scratch(parent) and not self._readers[parent]:
                self._connection.execute(f"drop table {self._built[parent]}")
        return step.node

    def _stop(self) -> None:
        """A model may run several queries, so each is interrupted until it gives up."""
        while wait(self._running, timeout=0.05).not_done:
            for step in self._running.values():
                with suppress(duckdb.Error):
                    step.cursor.interrupt()
        for step in self._running.values():
            step.cursor.close()
        self._display.clear()


def _longest_chains(needs: Mapping[str, frozenset[str]]) -> Counter[str]:
    """How many models wait in line behind each. The longest line goes first."""
    lengths: Counter[str] = Counter()
    for node in reversed(list(TopologicalSorter(needs).static_order())):
        for parent in needs[node]:
            lengths[parent] = max(lengths[parent], lengths[node] + 1)
    return lengths


def _describe(connection: duckdb.DuckDBPyConnection, marts: Iterable[str]) -> None:
    """Stores the descriptions as comments, as dbt's persist_docs does."""
    statements = []
    for mart in marts:
        table = relation_name(mart)
        texts = {f"{materialization(mart)} {table}": properties(mart).get("description")}
        for column in properties(mart).get("columns", []):
            texts[f'column {table}."{column["name"]}"'] = column.get("description")
        statements += [
            "comment on {} is '{}'".format(on, text.replace("'", "''")) for on, text in texts.items() if text
        ]
    connection.execute(";".join(["begin", *statements, "commit"]))
