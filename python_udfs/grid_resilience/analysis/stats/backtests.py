"""Do the forecasts hold? Fits on the earlier years and predicts each later event from its size."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats.by_area import NO_CUSTOMERS, Row, each_area, join_notes, number_fields
from grid_resilience.analysis.stats.process_tables import (
    HISTORY_COLUMNS,
    NO_CALIBRATION,
    NO_CUSTOMER_HOURS,
    NO_DEVIATION,
)
from grid_resilience.analysis.stats.processes import SIZE_CLASSES, Processes, forecast
from grid_resilience.tables import INTEGER, NUMBER, TEXT, to_table

EVENT_COLUMNS = f"{HISTORY_COLUMNS}, local_year"
METRICS = ("restore_duration_hours", "event_duration_hours", "customer_hours")
BOUNDS = ("gamma_bound", "calibrated_bound")
_GAPS_SCORED = ("outage_gap_mean", "restore_gap_mean", "restore_gap_sd")

BACKTESTS = pa.schema(
    [
        *[(name, TEXT) for name in ("area", "size_class", "metric")],
        *[(name, INTEGER) for name in ("first_test_year", "training_events", "test_events")],
        *number_fields("mean_observed", "mean_predicted"),
        *number_fields("mean_absolute_error", "naive_mean_absolute_error", "skill_percent"),
        *[field for bound in BOUNDS for field in ((f"{bound}_held", INTEGER), (f"{bound}_held_percent", NUMBER))],
        ("note", TEXT),
    ]
)


def backtests_table(
    training_gaps: pd.DataFrame, events: pd.DataFrame, areas: pd.DataFrame, first_test_year: int
) -> pa.Table:
    """`events` have two or more outages: the restore duration of one outage is 0, so any bound would hold for it."""
    rows: list[Row] = []
    is_earlier = events.local_year < first_test_year
    for area, points, earlier, later in each_area(areas, training_gaps, events[is_earlier], events[~is_earlier]):
        rows += _area_rows(area, points, earlier, later, first_test_year)
    return to_table(rows, BACKTESTS)


def _area_rows(
    area: Any, points: pd.DataFrame, earlier: pd.DataFrame, later: pd.DataFrame, first_test_year: int
) -> Iterator[Row]:
    predicted, reason = ({}, area.note) if area.is_blocked else _predict_later(points, earlier, later)
    earlier_classes, later_classes = _class_masks(earlier), _class_masks(later)
    for metric in METRICS:
        past = earlier[metric].to_numpy(float)
        class_means = [_mean(past[earlier_classes[name]]) for name in SIZE_CLASSES]
        names = {"predicted": metric} | {bound: metric.replace("_hours", f"_{bound}_hours") for bound in BOUNDS}
        columns = {key: predicted[name] for key, name in names.items() if name in predicted} | {
            "observed": later[metric].to_numpy(float),
            "naive": np.select([later_classes[name] for name in SIZE_CLASSES], class_means),
        }
        for name, chosen in later_classes.items():
            row = {"area": area.area, "size_class": name, "metric": metric, "first_test_year": first_test_year}
            row |= {"training_events": earlier_classes[name].sum(), "test_events": chosen.sum(), "note": reason}
            yield row if reason else row | _scores({key: values[chosen] for key, values in columns.items()})


def _predict_later(
    points: pd.DataFrame, earlier: pd.DataFrame, later: pd.DataFrame
) -> tuple[dict[str, np.ndarray], str | None]:
    """The predictions, or the reason for none."""
    if earlier.empty:
        return {}, "No event of two or more outages comes before first_test_year. A backtest needs two calendar years."
    processes = Processes.fit(points, _GAPS_SCORED)
    if not processes.restore_gap_mean.is_fitted:
        return {}, processes.restore_gap_mean.note
    return forecast(processes, earlier, later.event_size.to_numpy(), later.size_class.to_numpy()), None


def _class_masks(events: pd.DataFrame) -> dict[str, np.ndarray]:
    classes = events.size_class.to_numpy()
    masks = {name: classes == name for name in SIZE_CLASSES}
    return masks | {"all": np.ones(len(events), bool)}


def _scores(columns: dict[str, np.ndarray]) -> Row:
    """A score is given only if it covers every test event of the row, so that all of them compare."""
    observed = columns["observed"]
    if not len(observed):
        return {"note": "No event of this size class in the test years."}
    if np.isnan(observed).any():
        return {"note": NO_CUSTOMERS}
    error, naive_error = (_mean(np.abs(columns[name] - observed)) for name in ("predicted", "naive"))
    row: Row = {
        "mean_observed": _mean(observed),
        "mean_predicted": _mean(columns["predicted"]),
        "mean_absolute_error": error,
        "naive_mean_absolute_error": naive_error,
        "skill_percent": 100 * (1 - error / naive_error) if naive_error > 0 else None,
    }
    missing = [bound for bound in BOUNDS if bound in columns and np.isnan(columns[bound]).any()]
    for bound in BOUNDS:
        if bound in columns and bound not in missing:
            held = int((observed <= columns[bound]).sum())
            row |= {f"{bound}_held": held, f"{bound}_held_percent": 100 * held / len(observed)}
    reasons = {
        NO_CUSTOMER_HOURS: np.isnan(error),
        "No naive forecast: the earlier years have no event of the size class.": np.isnan(naive_error),
        "The naive forecast did better.": error > naive_error,
        NO_DEVIATION: "gamma_bound" in missing,
        NO_CALIBRATION: missing == ["calibrated_bound"],
    }
    return row | {"note": join_notes(note for note, applies in reasons.items() if applies)}


def _mean(values: np.ndarray) -> float:
    """Of the sorted values, so that it is the same in any row order."""
    return np.sort(values).mean() if len(values) else np.nan
