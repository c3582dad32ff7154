"""The headline results of a run, as text for a terminal. Each subject has a module whose `lines` may yield none."""

from collections.abc import Sequence
from pathlib import Path

from grid_resilience.app.cli.summary import (
    areas,
    choices,
    counties,
    effects,
    filings,
    major_events,
    plan,
    record,
    reliability,
    risk,
    scenarios,
    sensitivity,
    weather,
)
from grid_resilience.app.cli.terminal import printable
from grid_resilience.app.warehouse.files import open_warehouse
from grid_resilience.quality import Finding, describe

# The whole utility comes first, and of it the figures that depend on no price and no link setting.
PARTS = (
    record,
    reliability,
    filings,
    weather,
    major_events,
    risk,
    scenarios,
    plan,
    effects,
    sensitivity,
    areas,
    counties,
    choices,
)


def summary(warehouse: Path, findings: Sequence[Finding]) -> str:
    with open_warehouse(warehouse) as db:
        paragraphs = ["\n".join(part.lines(db)) for part in PARTS]
    paragraphs.append("\n".join(describe(findings)) or "All checks passed.")
    return printable("\n\n".join(filter(None, paragraphs)))
