"""The recommended forecasts of every area: the table `event_backtests`, and their columns in two others."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats.by_area import (
    NO_CUSTOMERS,
    Row,
    each_area,
    interval_fields,
    join_notes,
    notes_where,
    number_fields,
    stacked,
)
from grid_resilience.analysis.stats.recommended import MIN_EVENTS, Recommendation, recommend
from grid_resilience.tables import INTEGER, TEXT, beside, to_table

METRICS = {
    "restore_duration_hours": "restore duration",
    "event_duration_hours": "event duration",
    "customer_hours": "customer hours",
}
PER_CUSTOMER = "hours_per_customer_out"
EVENT_COLUMNS = (
    f"event_id, area, event_size, size_class, customers_out, {', '.join(METRICS)}, local_year, "
    "quarter(started_at_local) as local_quarter"
)
TOO_FEW = f"No recommended forecast: it needs {MIN_EVENTS} events of two or more outages."
WORSE = "In the backtest of this size class, a naive forecast beat {}."

EVENT_BACKTESTS = pa.schema(
    [
        *[(name, TEXT) for name in ("event_id", "metric", "area", "size_class")],
        ("event_size", INTEGER),
        ("method", TEXT),
        *number_fields("observed"),
        *interval_fields("recommended"),
        *number_fields("from_size_alone"),
    ]
)
BACKTEST_COLUMNS = pa.schema(
    [
        *number_fields("recommended_mean_absolute_error", "recommended_skill_percent", "size_alone_skill_percent"),
        *number_fields("recommended_within_factor_2_percent", "recommended_interval_held_percent"),
        ("recommended_note", TEXT),
    ]
)
PREDICTION_COLUMNS = pa.schema(
    [
        *interval_fields(*(f"recommended_{name}" for name in (*METRICS, PER_CUSTOMER))),
        *[(f"{name}_method", TEXT) for name in ("restore_duration", "event_duration", "customer_hours")],
        ("recommended_note", TEXT),
    ]
)


@dataclass(frozen=True)
class AreaForecast:
    """One area's recommendation for each metric, and for the customer hours of each customer out."""

    by_size: dict[str, Recommendation]
    per_customer: Recommendation

    @classmethod
    def fit(cls, events: pd.DataFrame, class_starts: tuple[int, int]) -> Self:
        """A record within one year leaves out its quarters."""
        periods = (events.local_year if events.local_year.nunique() > 1 else events.local_quarter).to_numpy()
        sizes, customers = events.event_size.to_numpy(), events.customers_out.to_numpy(float)
        values = {metric: events[metric].to_numpy(float) for metric in METRICS}
        return cls(
            {metric: recommend(sizes, values[metric], periods, class_starts) for metric in METRICS},
            recommend(sizes, values["customer_hours"], periods, class_starts, customers),
        )

    def hours_per_customer(self, sizes: np.ndarray) -> np.ndarray:
        """NaN in a size class where knowing the customers out did not help."""
        is_worse = self.per_customer.errors > self.by_size["customer_hours"].errors
        return np.where(is_worse[self.per_customer.classes(sizes)], np.nan, self.per_customer.predict(sizes))


def event_backtests_table(
    events: pd.DataFrame, areas: pd.DataFrame, first_test_year: int, class_starts: tuple[int, int]
) -> pa.Table:
    """`events` have two or more outages. Nothing from the test years enters a fit or a choice."""
    tables, is_earlier = [EVENT_BACKTESTS.empty_table()], events.local_year < first_test_year
    for area, earlier, later in each_area(areas, events[is_earlier], events[~is_earlier]):
        if not area.is_blocked and len(earlier) >= MIN_EVENTS and len(later):
            tables.append(to_table(_tested(AreaForecast.fit(earlier, class_starts), later), EVENT_BACKTESTS))
    return pa.concat_tables(tables)


def _tested(forecast: AreaForecast, events: pd.DataFrame) -> pd.DataFrame:
    sizes, parts = events.event_size.to_numpy(), []
    for metric, recommendation in forecast.by_size.items():
        best = from_size = recommendation.predict(sizes)
        method = recommendation.methods(sizes)
        if metric == "customer_hours":
            given = forecast.hours_per_customer(sizes) * events.customers_out.to_numpy(float)
            method = np.where(np.isnan(given[0]), method, forecast.per_customer.methods(sizes) + "_per_customer")
            best = np.where(np.isnan(given[0]), from_size, given)
        columns = {name: events[name].to_numpy() for name in ("event_id", "area", "size_class", "event_size")}
        columns |= {"method": method, "observed": events[metric].to_numpy(float), "from_size_alone": from_size[0]}
        parts.append(pd.DataFrame(columns | _with_ends("recommended", best) | {"metric": metric}))
    return pd.concat(parts).dropna(subset=["observed", "recommended"])


def with_recommended_scores(backtests: pa.Table, event_backtests: pd.DataFrame) -> pa.Table:
    """`backtests` with the scores of the recommended forecast, against the same naive one as the study's."""
    tested, observed = event_backtests, event_backtests.observed
    held = observed.between(tested.recommended_low, tested.recommended_high)
    keys = ["area", "size_class", "metric"]
    scores = tested[keys].assign(
        recommended_mean_absolute_error=(tested.recommended - observed).abs(),
        size_alone_error=(tested.from_size_alone - observed).abs(),
        recommended_within_factor_2_percent=100.0 * tested.recommended.between(observed / 2, observed * 2),
        recommended_interval_held_percent=(100.0 * held).where(tested.recommended_low.notna()),
    )
    means = pd.concat([scores, scores.assign(size_class="all")]).groupby(keys).mean()
    rows = backtests.to_pandas().join(means, on=keys)
    naive = rows.naive_mean_absolute_error.where(rows.naive_mean_absolute_error > 0)
    # Rounded, so that the naive forecast never loses to itself.
    for name, error in (("recommended", rows.recommended_mean_absolute_error), ("size_alone", rows.size_alone_error)):
        rows[f"{name}_skill_percent"] = (100 * (1 - error / naive)).round(9) + 0.0
    rows["recommended_note"] = notes_where(
        {
            f"Not tested: that needs later events, and {MIN_EVENTS} earlier ones.": rows.size_alone_error.isna(),
            "The naive forecast did better.": rows.recommended_skill_percent < 0,
            "From the size alone, the naive forecast did better.": (rows.size_alone_skill_percent < 0)
            & (rows.recommended_skill_percent >= 0),
        }
    )
    return beside(backtests, to_table(rows, BACKTEST_COLUMNS))


def with_recommended_forecasts(
    predictions: pa.Table,
    events: pd.DataFrame,
    backtests: pd.DataFrame,
    areas: pd.DataFrame,
    class_starts: tuple[int, int],
) -> pa.Table:
    """`event_predictions` with the recommended forecasts, and a warning on each figure that lost its backtest."""
    rows = predictions.select(["area", "event_size", "size_class", "note"]).to_pandas()
    parts, notes = [], []
    for area, own, history, tests in each_area(areas, rows, events, backtests):
        lost = _lost(tests, own.size_class, "skill_percent", "the study's")
        notes += _joined(own.note.tolist(), lost)
        if area.is_blocked or (history.event_size > 1).sum() < MIN_EVENTS:
            parts.append({"recommended_note": [area.note if area.is_blocked else TOO_FEW] * len(own)})
        else:
            parts.append(_forecasts(own, history, tests, class_starts))
    return beside(predictions, stacked(parts, PREDICTION_COLUMNS).append_column("note", pa.array(notes, TEXT)))


def _forecasts(rows: pd.DataFrame, history: pd.DataFrame, tests: pd.DataFrame, class_starts: tuple[int, int]) -> Row:
    sizes, lone = rows.event_size.to_numpy(), history[history.event_size == 1]
    forecast = AreaForecast.fit(history[history.event_size > 1], class_starts)
    values = {metric: recommendation.predict(sizes) for metric, recommendation in forecast.by_size.items()}
    values[PER_CUSTOMER] = forecast.hours_per_customer(sizes)
    methods = {metric: recommendation.methods(sizes) for metric, recommendation in forecast.by_size.items()}
    # A lone outage has no restore process, so it is forecast from other lone ones alone.
    if len(lone):
        alone = AreaForecast.fit(lone, class_starts)
        values[PER_CUSTOMER][:, :1] = alone.hours_per_customer(sizes[:1])
        for metric, recommendation in alone.by_size.items():
            values[metric][:, :1], methods[metric][:1] = recommendation.predict([1]), recommendation.methods([1])
    values["restore_duration_hours"][:, 0] = 0

    columns: dict[str, np.ndarray] = {}
    for name, ends in values.items():
        columns |= _with_ends(f"recommended_{name}", ends)
    for metric, method in methods.items():
        name = metric.replace("duration_hours", "duration")
        columns[f"{name}_method"] = np.where(np.isnan(values[metric][0]), np.array(None), method)
    has_customers, largest = ~np.isnan(values["customer_hours"][0]), history.event_size.max()
    cautions = notes_where(
        {
            f"Beyond the largest event, of {largest:,} outages.": sizes > largest,
            f"An interval needs {MIN_EVENTS} events of the size class.": np.isnan(values["event_duration_hours"][1]),
            NO_CUSTOMERS: ~has_customers,
            "Knowing the customers out did not help in this size class.": has_customers
            & np.isnan(values[PER_CUSTOMER][0]),
        }
    )
    lost = _lost(tests, rows.size_class, "size_alone_skill_percent", "the recommended")
    of_customers = tests[tests.metric == "customer_hours"].assign(metric=PER_CUSTOMER)
    lost_per_customer = _lost(of_customers, rows.size_class, "recommended_skill_percent", "the recommended")
    return {**columns, "recommended_note": _joined(cautions, lost, lost_per_customer)}


def _joined(*notes: list[str | None]) -> list[str | None]:
    """For each row, its notes of each kind as one. Most rows are alike."""
    by_row = list(zip(*notes, strict=True))
    joined = {own: join_notes(own) for own in set(by_row)}
    return [joined[own] for own in by_row]


def _lost(tests: pd.DataFrame, size_classes: pd.Series, skill: str, whose: str) -> list[str | None]:
    """For each row, the sentence that names the figures of its size class which did worse than naive."""
    names: dict[str, list[str]] = {}
    for size_class, metric, percent in zip(
        *(tests[name].tolist() for name in ("size_class", "metric", skill)), strict=True
    ):
        if percent < 0:
            names.setdefault(size_class, []).append(METRICS.get(metric, metric.replace("_", " ")))
    sentences = {name: WORSE.format(f"{whose} {' and '.join(sorted(figures))}") for name, figures in names.items()}
    return [sentences.get(name) for name in size_classes.tolist()]


def _with_ends(name: str, rows: np.ndarray) -> dict[str, np.ndarray]:
    return dict(zip((name, f"{name}_low", f"{name}_high"), rows, strict=True))
