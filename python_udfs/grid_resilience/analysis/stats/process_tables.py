"""The outage and restore processes of every area, as the tables `process_fits` and `event_predictions`."""

from collections.abc import Iterable
from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats.by_area import NO_CUSTOMERS, Row, each_area, notes_where, number_fields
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
        for field in fields(Processes):
            quantity, statistic = field.name.rsplit("_", 1)
            is_time = quantity != "customers_per_outage"
            sizes = points.event_size[points.event_size > 1] if is_time else points.event_size
            rows.append(
                {
                    "area": area.area,
                    "quantity": quantity,
                    "statistic": statistic,
                    "unit": "minutes" if is_time else "customers",
                    "smallest_event_size": sizes.min(),
                    "largest_event_size": sizes.max(),
                    **(_fit_columns(getattr(processes, field.name), is_time) if processes else {"note": area.note}),
                }
            )
    return to_table(rows, PROCESS_FITS)


def event_predictions_table(
    fits: pd.DataFrame, events: pd.DataFrame, areas: pd.DataFrame, class_starts: tuple[int, int]
) -> pa.Table:
    """`fits` holds the rows of `process_fits`, and `class_starts` the smallest medium and large size."""
    tables = [
        to_table(_predictions(area, own_fits, history, class_starts), EVENT_PREDICTIONS)
        for area, own_fits, history in each_area(areas, fits, events)
    ]
    return pa.concat_tables([EVENT_PREDICTIONS.empty_table(), *tables])


def _fit_columns(fit: ExponentialSum | float, is_time: bool) -> Row:
    if isinstance(fit, ExponentialSum):
        return fit.coefficients() | {"points": fit.points, "rmse": fit.rmse, "note": fit.note}
    if np.isfinite(fit):
        return dict.fromkeys(COEFFICIENTS, 0.0) | {"c": fit}
    return {"note": f"Too few {'events of two or more outages' if is_time else 'outages with a count of customers'}."}


def _processes_from(fits: pd.DataFrame) -> Processes:
    values: Row = {}
    for row in fits.to_dict("records"):
        name = f"{row['quantity']}_{row['statistic']}"
        curve = ExponentialSum(**{key: row[key] for key in (*COEFFICIENTS, "note")})
        values[name] = curve if name in GAPS else curve.c
    return Processes(**values)


def _predictions(area: Any, fits: pd.DataFrame, history: pd.DataFrame, class_starts: tuple[int, int]) -> pd.DataFrame:
    processes = _processes_from(fits)
    is_fitted = processes.restore_gap_mean.is_fitted
    smallest, largest = history.event_size[history.event_size > 1].min(), history.event_size.max()
    sizes = np.arange(1, 1 + (max(SIZES_PREDICTED, 2 * largest) if is_fitted else SIZES_WITH_NO_FIT))
    classes = np.array(SIZE_CLASSES)[np.searchsorted(class_starts, sizes, side="right")]
    keys = {"area": area.area, "event_size": sizes, "size_class": classes}
    if not is_fitted:
        return pd.DataFrame(keys | {"note": processes.restore_gap_mean.note})

    rows = pd.DataFrame(forecast(processes, history, sizes, classes))
    beyond, at_largest = sizes > largest, rows.iloc[largest - 1].copy()
    is_extrapolated = beyond | (sizes < smallest)
    reasons: dict[str, Iterable[bool]] = {
        f"Outside the sizes fitted, {smallest} to {largest} outages.": is_extrapolated
    }
    reasons |= _cautions(rows, history, is_extrapolated)

    # A curve whose constant is near 0 goes on falling beyond the data, until outages or restores take no time.
    no_restores = beyond & (rows.restore_duration_hours < at_largest.restore_duration_hours / 2)
    no_starts = beyond & (rows.outage_gap_minutes < at_largest.outage_gap_minutes / 10)
    rows.loc[no_restores] = np.nan
    rows.loc[no_starts, ["outage_gap_minutes", "outage_gap_sd_minutes", "outage_rate_per_hour"]] = np.nan
    reasons["No forecast: this far out, the fit has larger events restored sooner."] = no_restores
    reasons["No outage rate: this far out, the fitted gap between starts vanishes."] = no_starts & ~no_restores
    return rows.assign(**keys, is_extrapolated=is_extrapolated, note=notes_where(reasons))


def _cautions(rows: pd.DataFrame, history: pd.DataFrame, is_extrapolated: np.ndarray) -> dict[str, Iterable[bool]]:
    """Each note, with the rows that it is for. The rows are those of the sizes from 1 up."""
    longest, most = history[["event_duration_hours", "customer_hours"]].astype(float).max()
    has_bound = rows.event_duration_gamma_bound_hours.notna()
    return {
        "A lone outage has no gaps, so no rates.": rows.index == 0,
        OVERSHOOT.format("duration"): ~is_extrapolated & (rows.event_duration_hours > 2 * longest),
        OVERSHOOT.format("total of customer hours"): ~is_extrapolated & (rows.customer_hours > 2 * most),
        NO_CUSTOMERS if np.isnan(most) else NO_CUSTOMER_HOURS: rows.customer_hours.isna(),
        NO_DEVIATION: ~has_bound,
        NO_CALIBRATION: has_bound & rows.event_duration_calibrated_bound_hours.isna(),
    }
