"""The outage and restore processes of every area, as the tables `process_fits` and `event_predictions`."""

from dataclasses import fields, replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats.by_area import NO_CUSTOMERS, Row, each_area, notes_where, number_fields, stacked
from grid_resilience.analysis.stats.exponential_sums import ExponentialSum
from grid_resilience.analysis.stats.processes import GAPS, MIN_CALIBRATION_EVENTS, SIZE_CLASSES, Processes, forecast
from grid_resilience.tables import BOOLEAN, INTEGER, NUMBER, TEXT, to_table

HISTORY_COLUMNS = "area, event_size, size_class, restore_duration_hours, event_duration_hours, customer_hours"
# Predictions reach twice the largest event seen, and at least this size. With no fit, fewer rows carry the reason.
SIZES_PREDICTED, SIZES_WITH_NO_FIT = 1000, 100

NO_DEVIATION = "No deviations or bounds: too few event sizes have two gaps or more."
NO_CUSTOMER_HOURS = "No customer hours: at this size the fits have outages restored before they start."
NO_CALIBRATION = f"A calibrated bound needs {MIN_CALIBRATION_EVENTS} like events in the size class."
OVERSHOOT = "The {} predicted is over twice the most that any event had: the fit is poor at this size."

_OF_STARTS = ("outage_gap_minutes", "outage_gap_sd_minutes", "outage_rate_per_hour")

COEFFICIENTS = ("c", "a1", "b1", "a2", "b2")
PROCESS_FITS = pa.schema(
    [
        *[(name, TEXT) for name in ("area", "quantity", "statistic", "unit")],
        *number_fields(*COEFFICIENTS),
        ("points", INTEGER),
        ("rmse", NUMBER),
        ("smallest_event_size", INTEGER),
        ("largest_event_size", INTEGER),
        ("note", TEXT),
    ]
)
EVENT_PREDICTIONS = pa.schema(
    [
        ("area", TEXT),
        ("event_size", INTEGER),
        ("size_class", TEXT),
        ("is_extrapolated", BOOLEAN),
        *number_fields("outage_gap_minutes", "outage_gap_sd_minutes", "restore_gap_minutes", "restore_gap_sd_minutes"),
        *number_fields("outage_rate_per_hour", "restore_rate_per_hour"),
        *number_fields("restore_duration_hours", "restore_duration_sd_hours"),
        *number_fields("restore_duration_gamma_bound_hours", "restore_duration_calibrated_bound_hours"),
        *number_fields("event_duration_hours", "event_duration_sd_hours"),
        *number_fields("event_duration_gamma_bound_hours", "event_duration_calibrated_bound_hours"),
        *number_fields("restore_95_percent_hours", "restore_95_percent_sd_hours", "customer_hours"),
        ("note", TEXT),
    ]
)


def process_fits_table(pooled_gaps: pd.DataFrame, areas: pd.DataFrame) -> pa.Table:
    rows = []
    for area, points in each_area(areas, pooled_gaps):
        processes = None if area.is_blocked else Processes.fit(points)
        all_sizes = points.event_size.tolist()
        for field in fields(Processes):
            quantity, statistic = field.name.rsplit("_", 1)
            is_time = quantity != "customers_per_outage"
            sizes = [size for size in all_sizes if size > 1 or not is_time]
            rows.append(
                {
                    "area": area.area,
                    "quantity": quantity,
                    "statistic": statistic,
                    "unit": "minutes" if is_time else "customers",
                    "smallest_event_size": min(sizes, default=None),
                    "largest_event_size": max(sizes, default=None),
                    **(_fit_columns(getattr(processes, field.name), is_time) if processes else {"note": area.note}),
                }
            )
    return to_table(rows, PROCESS_FITS)


def event_predictions_table(
    fits: pd.DataFrame, events: pd.DataFrame, areas: pd.DataFrame, class_starts: tuple[int, int]
) -> pa.Table:
    """`fits` holds the rows of `process_fits`, and `class_starts` the smallest medium and large size."""
    parts = [_predictions(area, own, history, class_starts) for area, own, history in each_area(areas, fits, events)]
    return stacked(parts, EVENT_PREDICTIONS)


def _fit_columns(fit: ExponentialSum | float, is_time: bool) -> Row:
    if isinstance(fit, ExponentialSum):
        return fit.coefficients() | {"points": fit.points, "rmse": fit.rmse, "note": fit.note}
    if np.isfinite(fit):
        return dict.fromkeys(COEFFICIENTS, 0.0) | {"c": fit}
    return {"note": f"Too few {'events of two or more outages' if is_time else 'outages with a count of customers'}."}


def _processes_from(fits: pd.DataFrame) -> Processes:
    values: Row = {}
    columns = (fits[name].tolist() for name in ("quantity", "statistic", "note", *COEFFICIENTS))
    for quantity, statistic, note, *coefficients in zip(*columns, strict=True):
        name, curve = f"{quantity}_{statistic}", ExponentialSum(*coefficients)
        values[name] = replace(curve, note=note) if name in GAPS else curve.c
    return Processes(**values)


def _predictions(area: Any, fits: pd.DataFrame, history: pd.DataFrame, class_starts: tuple[int, int]) -> Row:
    """The area's columns of `event_predictions`."""
    processes = _processes_from(fits)
    is_fitted, past_sizes = processes.restore_gap_mean.is_fitted, history.event_size.to_numpy()
    sizes = np.arange(1, 1 + (max(SIZES_PREDICTED, 2 * past_sizes.max()) if is_fitted else SIZES_WITH_NO_FIT))
    classes = np.array(SIZE_CLASSES, object)[np.searchsorted(class_starts, sizes, side="right")]
    keys = {"area": [area.area] * len(sizes), "event_size": sizes, "size_class": classes}
    if not is_fitted:
        return keys | {"note": [processes.restore_gap_mean.note] * len(sizes)}

    columns = forecast(processes, history, sizes, classes)
    smallest, largest = past_sizes[past_sizes > 1].min(), past_sizes.max()
    beyond = sizes > largest
    is_extrapolated = beyond | (sizes < smallest)
    reasons = {f"Outside the sizes fitted, {smallest} to {largest} outages.": is_extrapolated}
    reasons |= _cautions(columns, history, is_extrapolated)

    # A curve whose constant is near 0 goes on falling beyond the data, until outages or restores take no time.
    restoring, outage_gap = columns["restore_duration_hours"], columns["outage_gap_minutes"]
    no_restores = beyond & (restoring < restoring[largest - 1] / 2)
    no_starts = beyond & (outage_gap < outage_gap[largest - 1] / 10)
    for name, values in columns.items():
        values[no_restores | no_starts if name in _OF_STARTS else no_restores] = np.nan
    reasons["No forecast: this far out, the fit has larger events restored sooner."] = no_restores
    reasons["No outage rate: this far out, the fitted gap between starts vanishes."] = no_starts & ~no_restores
    return keys | columns | {"is_extrapolated": is_extrapolated, "note": notes_where(reasons)}


def _cautions(
    columns: dict[str, np.ndarray], history: pd.DataFrame, is_extrapolated: np.ndarray
) -> dict[str, np.ndarray]:
    """Each note, with the rows that it is for. The rows are those of the sizes from 1 up."""
    longest, most = (history[name].astype(float).max() for name in ("event_duration_hours", "customer_hours"))
    has_bound = ~np.isnan(columns["event_duration_gamma_bound_hours"])
    return {
        "A lone outage has no gaps, so no rates.": np.arange(len(has_bound)) == 0,
        OVERSHOOT.format("duration"): ~is_extrapolated & (columns["event_duration_hours"] > 2 * longest),
        OVERSHOOT.format("total of customer hours"): ~is_extrapolated & (columns["customer_hours"] > 2 * most),
        NO_CUSTOMERS if np.isnan(most) else NO_CUSTOMER_HOURS: np.isnan(columns["customer_hours"]),
        NO_DEVIATION: ~has_bound,
        NO_CALIBRATION: has_bound & np.isnan(columns["event_duration_calibrated_bound_hours"]),
    }
