"""The worst storms."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Row, Warehouse, cell, digits, rows, table
from grid_resilience.quality.findings import counted

_SHOWN = 3
_FIGURES = ("customer hours", "outages", "peak out", "hours, peak to 90% back")


def lines(db: Warehouse) -> Iterator[str]:
    spells = rows(db, "from major_events order by worst_rank, customer_hours desc, first_date")
    storms = [spell for spell in spells if spell["worst_rank"]]
    if storms:
        yield from table([f"{counted(len(storms), 'storm')}. The worst:", *_FIGURES], [*map(_cells, storms[:_SHOWN])])
    else:
        yield "Storms: none stands out from the rest of the record."
    if any(storm["is_curve_estimated"] for storm in storms[:_SHOWN]):
        yield "  Peaks and hours to restore are estimated from each record's customer minutes."
    if doubtful := [spell for spell in spells if spell["rests_on_few_records"]]:
        yield (
            f"  Not storms, but a few long records: {_days(doubtful[0])}"
            + f" and {len(doubtful) - 1:,} more" * (len(doubtful) > 1)
            + ". See major_events."
        )


def _cells(storm: Row) -> list[str]:
    counts = (cell(storm[column]) for column in ("customer_hours", "outages", "peak_customers_out"))
    name = f"{storm['first_date']} {storm['name']}" if storm["name"] else _days(storm)
    return [name, *counts, digits(storm["hours_to_90_percent_restored"])]


def _days(storm: Row) -> str:
    return " to ".join(dict.fromkeys(str(storm[end]) for end in ("first_date", "last_date")))
