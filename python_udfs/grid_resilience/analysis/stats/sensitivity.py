"""The risk indices under each variation, and the note for a figure that the variations move too far."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.events.variations import CHAINED, LEFT_OUT, VARIATIONS, Links
from grid_resilience.analysis.stats import risk
from grid_resilience.analysis.stats.by_area import Row
from grid_resilience.analysis.stats.risk_thresholds import thresholds_of
from grid_resilience.tables import NUMBER, TEXT, to_table

SCHEMA = pa.schema({"figure": TEXT, "area": TEXT, "variation": TEXT, "value": NUMBER, "description": TEXT})
OUTAGE_COLUMNS = ", ".join(
    [
        "area, year(local_date) as year, customer_seconds, cost_per_customer_hour * customer_seconds as cost_seconds",
        *(prefix + name for prefix in ("", "utility_") for name in VARIATIONS),
    ]
)
RISK_FIGURES = {
    "f_large": "f_large",
    "saledi": "SALEDI",
    "lenori": "LENORI",
    "alpha": "alpha",
    "alec": "ALEC",
    "alcri": "ALCRI",
}


class Varied(NamedTuple):
    """A figure, with the ends of its interval and its values under the variations. What is not known is NaN."""

    label: str
    base: float
    low: float
    high: float
    values: Iterable[float]


def sensitivity_note(figures: Iterable[Varied]) -> str | None:
    """Names the figures whose range over the variations is wider than their interval."""
    moved = []
    for label, base, low, high, values in figures:
        every = [value for value in (base, *values) if np.isfinite(value)]
        if every and max(every) - min(every) > high - low:
            moved.append(f"{label} from {_digits(min(every))} to {_digits(max(every))}")
    if not moved:
        return None
    return f"Choices matter more than chance here: the variations in sensitivity move {', '.join(moved)}."


def _digits(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 99.95 else f"{round(value, 4) + 0:.3g}"


class Terms(NamedTuple):
    """The settings and the period, which no variation changes, and each variation in words."""

    years: float
    c_large: float | None
    large_size: int
    descriptions: Mapping[str, str]


def describe_variations(links: Links, worst_major_event: str | None) -> dict[str, str]:
    """`worst_major_event` is its dates."""
    texts = (
        links.tighter.in_words(),
        links.looser.in_words() if any(links) else "The same links, which are already the loosest",
        "Without the records over a week long",
        f"Without the storm of {worst_major_event}" if worst_major_event else "There is no storm to omit",
    )
    return dict(zip(VARIATIONS, texts, strict=True))


def variations_table(outages: pd.DataFrame, served: pd.DataFrame, terms: Terms, years: dict[str, float]) -> pa.Table:
    """The risk indices of each area, and of `all`, under each variation.

    Args:
        outages: OUTAGE_COLUMNS, in order of start. There is at least one.
        served: `customers_served` for every `area`, `all` too, and `year`.
        terms: what stays the same, with the whole utility's years.
        years: each area's.
    """
    arrays = {name: outages[name].to_numpy(float, na_value=np.nan) for name in outages.columns.drop("area")}
    divisors = served.pivot(index="area", columns="year", values="customers_served").astype(float)
    divisors = divisors.reindex(columns=range(int(arrays["year"].min()), int(arrays["year"].max()) + 1))
    year = (arrays["year"] - divisors.columns[0]).astype(int)
    area = divisors.index.get_indexer(outages.area)
    whole = divisors.loc["all"].to_numpy()
    rows = list(_risk_rows("all", "utility_", arrays, whole[year], terms))
    for name, own in outages.groupby("area").indices.items():
        if name != "all":
            of_area = {column: values[own] for column, values in arrays.items()}
            own_terms = terms._replace(years=years[str(name)])
            rows += _risk_rows(str(name), "", of_area, divisors.to_numpy()[area[own[0]], year[own]], own_terms)
    return to_table(rows, SCHEMA)


def _risk_rows(
    area: str, prefix: str, outages: dict[str, np.ndarray], served: np.ndarray, terms: Terms
) -> Iterator[Row]:
    """The outages are in order of start, and `served` has each one's divisor."""
    for variation in VARIATIONS:
        event, found = outages[prefix + variation], {}
        kept = np.flatnonzero(event != LEFT_OUT)
        if not (event == CHAINED).any():
            _, first, event = np.unique(event[kept], return_index=True, return_inverse=True)
            sums = (np.bincount(event, outages[name][kept]) for name in ("cost_seconds", "customer_seconds"))
            found = _indices(*sums, sizes=np.bincount(event), served=served[kept[first]], terms=terms)
        row: Row = {"area": area, "variation": variation, "description": terms.descriptions[variation]}
        yield from (row | {"figure": figure, "value": found.get(figure)} for figure in RISK_FIGURES)


def _indices(*sums: np.ndarray, sizes: np.ndarray, served: np.ndarray, terms: Terms) -> dict[str, float]:
    cost_seconds, customer_seconds = sums
    per_customer = not np.isnan(served).any()
    divisor = served if per_customer else 1
    # Rounded, so that costs which are equal stay so in whatever order they were added up.
    fraction, exponent = np.frexp(cost_seconds / 3600 / divisor)
    costs, minutes = np.ldexp(np.round(fraction, 12), exponent), customer_seconds / 60 / divisor
    large = thresholds_of(costs, minutes, per_customer, terms.c_large, terms.large_size)
    found = {name: float(value) for name, value in risk.risk_indices(costs, large.cost, terms.years)._asdict().items()}
    found["lenori"] = risk.yearly_log_index(risk.log_excesses(sizes, large.size - 0.5), terms.years)
    if large.cost > 0:
        found["saledi"] = risk.yearly_log_index(risk.log_excesses(minutes, large.minutes), terms.years)
    return found if per_customer else found | {"alec": np.nan, "alcri": np.nan}
