"""What the largest completed programmes did to outages."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Warehouse, rows

_SHOWN = 2


def lines(db: Warehouse) -> Iterator[str]:
    effects = rows(db, "from measured_effects where metric = 'outages' order by treated_units desc, programme")
    for row in effects[:_SHOWN]:
        if row["change_percent"] is None:
            yield f"Effect of {row['programme']}: not measured. {row['note']}"
            continue
        low, high = row["change_percent_low"], row["change_percent_high"]
        yield (
            f"Effect of {row['programme']}: outages {row['change_percent']:+,.0f}% ({low:+,.0f}% to {high:+,.0f}%)"
            f"{', which could be chance' * (low <= 0 <= high)}."
        )
    if len(effects) > _SHOWN:
        yield f"  The table measured_effects has {len(effects) - _SHOWN:,} more."
