"""The whole utility's risk of large events, in the figures that keep their meaning under any price."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Warehouse, findings, rows, whole, with_range
from grid_resilience.app.cli.terminal import wrap

_LABELS = {"f_large": "large events a year", "saledi": "SALEDI", "alpha": "tail slope alpha"}
_RISK = """
    select * replace (alpha_resampled_low as alpha_low, alpha_resampled_high as alpha_high) from utility_risk
"""


def lines(db: Warehouse) -> Iterator[str]:
    for risk in rows(db, _RISK):
        values = [f"{label} {with_range(risk, name)}" for name, label in _LABELS.items() if risk[name] is not None]
        if not values:
            yield wrap(f"Risk of {whole(db)}: ", f"none. {risk['note']}", 2)
            continue
        cautions = (row["sentence"] for row in findings(db, "areas_are_causes", "few_large_events", "short_record"))
        text = " ".join([f"{', '.join(values)}.", *cautions])
        yield wrap(f"Risk of {whole(db)}, with 95% intervals: ", text, 2)
