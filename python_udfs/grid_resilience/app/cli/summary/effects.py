"""What each completed programme changed."""

from collections.abc import Iterator
from itertools import groupby

from grid_resilience.app.cli.summary.text import Row, Warehouse, rows
from grid_resilience.app.cli.terminal import wrap

_SHOWN = 5
_METRICS = {"outages": "Outages", "customers_out": "Customers out", "customer_hours": "Customer hours"}


def lines(db: Warehouse) -> Iterator[str]:
    effects = rows(db, "select * from measured_effects order by treated_units desc, programme")
    programmes = [{row["metric"]: row for row in own} for _, own in groupby(effects, lambda row: row["programme"])]
    for by_metric in programmes[:_SHOWN]:
        first = by_metric["outages"]
        if any(row["change_percent"] is not None for row in by_metric.values()):
            yield (
                f"Effect of {first['programme']}, in {first['treated_units']:,} treated units ({first['unit']}) "
                f"against {first['untreated_units']:,} untreated:"
            )
            yield from (_change(by_metric[metric]) for metric in _METRICS)
            if first["note"]:
                yield wrap("  ", first["note"], 4)
        else:
            yield wrap("", f"Effect of {first['programme']}: not measured. {first['note']}")
    if len(programmes) > _SHOWN:
        yield f"measured_effects has {len(programmes) - _SHOWN:,} more."


def _change(row: Row) -> str:
    if row["change_percent"] is None:
        return f"  {_METRICS[row['metric']]}: not measured; measured_effects says why."
    low, high, naive = row["change_percent_low"], row["change_percent_high"], row["naive_change_percent"]
    line = f"  {_METRICS[row['metric']]} {row['change_percent']:+,.0f}% ({low:+,.0f}% to {high:+,.0f}%)"
    if low <= 0 <= high:
        line += f", which could be chance: a cut under {row['smallest_detectable_percent']:.0f}% may not show"
    return f"{line}." + ("" if naive is None else f" Plain before and after: {naive:+,.0f}%.")
