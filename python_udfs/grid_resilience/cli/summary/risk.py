"""The whole utility's risk of large events, in the figures that keep their meaning under any price."""

from collections.abc import Iterator

from grid_resilience.cli.summary.text import Warehouse, rows, with_range
from grid_resilience.cli.terminal import wrap
from grid_resilience.stats.risk_tables import FEW_LARGE_EVENTS

_LABELS = {"f_large": "large events a year", "saledi": "SALEDI", "alpha": "tail slope alpha"}


def lines(db: Warehouse) -> Iterator[str]:
    for risk in rows(db, "from resilience.risk where (select count(*) from resilience.risk) = 1"):
        values = [f"{label} {with_range(risk, name)}" for name, label in _LABELS.items() if risk[name] is not None]
        if not values:
            yield wrap("Risk: ", f"none. {risk['note']}")
            continue
        (record,) = rows(db, "select max(period_years) as years from resilience.areas")
        is_weak = risk["large_cost_events"] < FEW_LARGE_EVENTS or (record["years"] or 0) < 1
        caution = f" {risk['note']}" if is_weak and risk["note"] else ""
        yield wrap("Risk, with 95% intervals: ", f"{', '.join(values)}.{caution}")
