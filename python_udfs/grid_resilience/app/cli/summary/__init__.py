"""The headline results of a run, on one terminal screen. Each subject has a module whose `lines` may yield none."""

from collections.abc import Sequence
from pathlib import Path

from grid_resilience.app.cli.summary import (
    checks,
    counties,
    effects,
    plan,
    record,
    reliability,
    risk,
    scenarios,
    sensitivity,
    storms,
)
from grid_resilience.app.cli.summary.text import WIDTH
from grid_resilience.app.cli.terminal import printable, wrap
from grid_resilience.app.warehouse.files import open_warehouse
from grid_resilience.quality import Finding

# The figures that depend on no price and no link setting come first.
PARAGRAPHS = ((record,), (reliability, counties), (storms, risk), (scenarios,), (plan, effects), (sensitivity,))


def summary(warehouse: Path, findings: Sequence[Finding]) -> str:
    with open_warehouse(warehouse) as db:
        paragraphs = [[line for part in parts for line in part.lines(db)] for parts in PARAGRAPHS]
    paragraphs.append(list(checks.lines(findings)))
    wrapped = ("\n".join(wrap("", line, width=WIDTH) for line in lines) for lines in paragraphs if lines)
    return printable("\n\n".join(wrapped))
