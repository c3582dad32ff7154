"""What was read, what the record chose, and whether what was filed still stands."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Warehouse, findings, has_counts, rows


def lines(db: Warehouse) -> Iterator[str]:
    (run,) = rows(db, "from runs")
    reasons = rows(db, "select reason, count(*) as n from rejected_rows group by all order by n desc, reason")
    detail = ", ".join(f"{row['n']:,} {row['reason'].replace('_', ' ')}" for row in reasons[:2])
    if len(reasons) > 2:
        detail += f", {sum(row['n'] for row in reasons[2:]):,} more in rejected_rows"
    if has_counts(db) and run["rows_set_aside"]:
        detail = "blank, repeated or outside the period"
    yield (
        f"{'Synthetic data. ' * run['is_synthetic']}Rows: {run['rows_read']:,} read, {run['rows_kept']:,} kept, "
        f"{run['rows_set_aside']:,} set aside" + (f" ({detail})." if detail else ".")
    )
    if chosen := rows(db, "select settings_line from choices"):
        yield f"Chosen from the record (see the table choices): {'; '.join(row['settings_line'] for row in chosen)}."
    for row in findings(db, "uncovered_time"):
        yield f"{row['sentence']} See the table coverage."
    filed = findings(db, "filing_restated", "filing_unreadable", "filing_stands")
    yield from (row["sentence"] for row in filed)
    if any(row["figure"] for row in filed):
        yield "The tables restatements and restated_outages have every figure and record."
