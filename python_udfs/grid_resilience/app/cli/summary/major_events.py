"""The worst storms across the whole utility."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Row, Warehouse, cell, digits, rows, table
from grid_resilience.app.cli.terminal import wrap
from grid_resilience.quality.findings import counted

_SHOWN = 3
_HEADER = ("days", "outages", "customer hours", "peak customers out", "hours to 90% restored")


def lines(db: Warehouse) -> Iterator[str]:
    events = rows(
        db,
        """
        from major_events where coalesce(outages, customer_hours) is not null
        order by worst_rank, customer_hours desc, first_date
        """,
    )
    if not events:
        yield "Major events: none, since no day stands out from the rest of the record."
        return
    worst = [event for event in events if event["worst_rank"]][:_SHOWN]
    yield f"{counted(len(events), 'major event')}." + " The worst:" * bool(worst)
    if worst:
        yield from table(_HEADER, [_cells(event) for event in worst])
    if any(event["is_curve_estimated"] for event in worst):
        yield "  Peaks and hours to restore are estimated from each record's customer minutes."
    if doubtful := [event for event in events if event["rests_on_few_records"]]:
        largest = doubtful[0]
        yield wrap(
            "  ",
            f"Not ranked: {len(doubtful):,} that {'rest' if doubtful[1:] else 'rests'} on a few long records, "
            f"{'the largest ' * bool(doubtful[1:])}on {_days(largest)} with {largest['customer_hours']:,.0f} customer "
            "hours.",
        )


def _cells(event: Row) -> list[str]:
    counts = (cell(event[column]) for column in ("outages", "customer_hours", "peak_customers_out"))
    return [_days(event), *counts, digits(event["hours_to_90_percent_restored"])]


def _days(event: Row) -> str:
    days = " to ".join(dict.fromkeys(str(event[end]) for end in ("first_date", "last_date")))
    return f"{days} ({event['name']})" if event["name"] else days
