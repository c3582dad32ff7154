"""The risk indices and SAIDI under each variation, and the note for a figure that the variations move too far."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.events.variations import CHAINED, LEFT_OUT, VARIATIONS, Links
from grid_resilience.analysis.stats import risk
from grid_resilience.analysis.stats.by_area import Row
from grid_resilience.analysis.stats.risk_thresholds import thresholds_of
from grid_resilience.tables import INTEGER, NUMBER, TEXT, to_table

SCHEMA = pa.schema(
    {"figure": TEXT, "area": TEXT, "year": INTEGER, "variation": TEXT, "value": NUMBER, "description": TEXT}
)
_DAY = "area, epoch(local_date)::bigint // 86400 as day, year(local_date) as year"
DAY_COLUMNS = f"{_DAY}, sum(customer_seconds)::double as customer_seconds"
OUTAGE_COLUMNS = f"{_DAY}, customer_seconds, cost_per_customer_hour * customer_seconds as cost_seconds, " + ", ".join(
    prefix + name for prefix in ("", "utility_") for name in VARIATIONS
)
RISK_FIGURES = {
    "f_large": "f_large",
    "saledi": "SALEDI",
    "lenori": "LENORI",
    "alpha": "alpha",
    "alec": "ALEC",
    "alcri": "ALCRI",
}
_LEAVING_OUT = [name for name in VARIATIONS if name.startswith("without")]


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
    t_med_minutes: Mapping[int, float]
    descriptions: Mapping[str, str]


def describe_variations(links: Links, worst_major_event: str | None) -> dict[str, str]:
    """`worst_major_event` is its dates."""
    texts = (
        links.tighter.in_words(),
        links.looser.in_words() if any(links) else "The same links, which are already the loosest",
        "Without the records over a week long",
        f"Without the major event of {worst_major_event}" if worst_major_event else "There is no major event to omit",
    )
    return dict(zip(VARIATIONS, texts, strict=True))


def variations_table(outages: pd.DataFrame, days: pd.DataFrame, served: pd.DataFrame, terms: Terms) -> pa.Table:
    """The figures under each variation that can move them.

    Args:
        outages: OUTAGE_COLUMNS, in order of start.
        days: DAY_COLUMNS, of the sustained interruptions.
        served: `customers_served` for every `area`, `all` too, and `year`.
        terms: what stays the same.
    """
    if outages.empty:
        return SCHEMA.empty_table()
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
            rows += _risk_rows(str(name), "", of_area, divisors.to_numpy()[area[own[0]], year[own]], terms)
    frames = [frame for name in _LEAVING_OUT for frame in _saidi_rows(name, outages, days, divisors, terms)]
    return pa.concat_tables(to_table(part, SCHEMA) for part in (rows, *frames))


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


def _saidi_rows(
    variation: str, outages: pd.DataFrame, days: pd.DataFrame, divisors: pd.DataFrame, terms: Terms
) -> Iterator[pd.DataFrame]:
    """`divisors` has a row for each area and a column for each year."""
    left_out = outages[outages[variation] == LEFT_OUT].groupby(["area", "day"]).customer_seconds.sum()
    lost = left_out.astype(float).reindex(pd.MultiIndex.from_frame(days[["area", "day"]]), fill_value=0)
    # A day that is left out whole loses its momentary interruptions too, which it never counted.
    minutes = np.maximum(days.customer_seconds.to_numpy(float, na_value=np.nan) - lost.to_numpy(), 0) / 60
    area, year = divisors.index.get_indexer(days.area), divisors.columns.get_indexer(days.year)
    _, first, day = np.unique(days.day.to_numpy(), return_index=True, return_inverse=True)
    limits = _major_day_minutes(np.bincount(day, minutes), year[first], divisors.loc["all"], terms.t_med_minutes)
    is_ordinary = ~(np.bincount(day, minutes) > limits[year[first]])[day]
    for figure, counted, unknown in (
        ("saidi_minutes", minutes, 0),
        ("saidi_minutes_without_major_event_days", minutes * is_ordinary, 0 * limits),
    ):
        cell = np.ravel_multi_index((area, year), divisors.shape)
        totals = np.bincount(cell, counted, divisors.size).astype(float).reshape(divisors.shape)
        totals[divisors.index.get_loc("all")] = totals.sum(axis=0)
        values = ((totals + unknown) / divisors).rename_axis(columns="year").melt(ignore_index=False).reset_index()
        yield values.assign(figure=figure, variation=variation, description=terms.descriptions[variation])


def _major_day_minutes(
    minutes: np.ndarray, year: np.ndarray, served: pd.Series, filed: Mapping[int, float]
) -> np.ndarray:
    """Each year's T_MED in customer minutes, from the days' minutes. A test holds it to `daily_reliability`."""
    divisors = served.fillna(1).to_numpy()
    logs, year = np.log(minutes[minutes > 0] / divisors[year[minutes > 0]]), year[minutes > 0]
    limits = np.full(len(served), np.nan)
    for index, name in enumerate(served.index):
        earlier, own = logs[(year >= index - 5) & (year < index)], logs[year == index]
        if name in filed and pd.notna(served[name]):
            limits[index] = filed[name]
        elif len(days := earlier if len(earlier) >= 2 else own) >= 2:
            limits[index] = np.exp(days.mean() + 2.5 * days.std(ddof=1))
    return limits * divisors * (1 + 1e-12)
