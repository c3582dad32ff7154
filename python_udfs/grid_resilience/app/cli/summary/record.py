"""What was read, and what was made of it."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Warehouse, findings, has_counts, rows
from grid_resilience.app.cli.terminal import wrap


def lines(db: Warehouse) -> Iterator[str]:
    (run,) = rows(db, "from runs")
    reasons = rows(db, "select reason, count(*) as n from rejected_rows group by all order by n desc, reason")
    detail = ", ".join(f"{row['n']:,} {row['reason'].replace('_', ' ')}" for row in reasons)
    if has_counts(db) and run["rows_set_aside"]:
        detail = "blank, repeated or outside the period"
    yield wrap(
        "Synthetic data. " if run["is_synthetic"] else "",
        f"Rows: {run['rows_read']:,} read, {run['rows_kept']:,} kept, {run['rows_set_aside']:,} set aside"
        + (f" ({detail})." if detail else "."),
    )
    for row in findings(db, "uncovered_time"):
        yield wrap("", row["sentence"])
