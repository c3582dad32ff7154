"""Whether what was filed still stands."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Warehouse, findings
from grid_resilience.app.cli.terminal import wrap


def lines(db: Warehouse) -> Iterator[str]:
    found = findings(db, "filing_restated", "filing_unreadable", "filing_stands")
    for row in found:
        yield wrap("", row["sentence"])
    if any(row["figure"] for row in found):
        yield "The tables restatements and restated_outages have every figure and record."
