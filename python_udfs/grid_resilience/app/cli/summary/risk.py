"""How often a large storm comes, how bad a bad year is, and what the plan does to it."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Warehouse, findings, rows

_HISTORY = "from bad_years where scenario = 'history' and area = 'all' order by return_period_years limit 1"


def lines(db: Warehouse) -> Iterator[str]:
    found = findings(db, "storm_risk", "bad_year", "bad_year_with_plan", "areas_are_causes", "short_record")
    reasons = [row["note"] for row in rows(db, _HISTORY) if row["customer_hours"] is None]
    if sentences := [*(row["sentence"] for row in found), *reasons]:
        yield f"Risk: {' '.join(sentences)}"
