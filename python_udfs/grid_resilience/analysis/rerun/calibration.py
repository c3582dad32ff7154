"""Solves for the earlier or faster restoration that cuts a metric by a given share."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import optimize

from grid_resilience.analysis.kernels.metrics import METRICS, SIZE_CLASSES, Restoration
from grid_resilience.analysis.rerun.change import Change
from grid_resilience.analysis.rerun.history import History
from grid_resilience.analysis.rerun.repeats import Rerun, Sampling
from grid_resilience.settings.scenarios import Target

# Rounding must not put a target such as 100% out of reach.
_TOLERANCE_PERCENT = 1e-9


class Calibration(NamedTuple):
    restoration: Restoration | None
    reachable_percent: float = np.nan
    note: str | None = None


def calibrate(history: History, change: Change, lever: str, target: Target, sampling: Sampling) -> Calibration:
    """Sets `lever`, a field of Restoration, to the least effort at which the whole change meets the target."""
    events, among = history.events, "events"
    if target.size_class != "all":
        events = events[events["size_class"] == SIZE_CLASSES.index(target.size_class)]
        among = f"{target.size_class} events"
    chosen, metric = replace(history, events=events), METRICS.index(target.cut)
    base = chosen.base.mean[-1, metric]
    if not base > 0:
        return Calibration(None, note=f"The area has no {among} with any {target.cut}, so there is nothing to cut.")

    def restoration(value: float) -> Restoration:
        return change.restoration._replace(**{lever: float(value)})  # type: ignore[arg-type]

    @cache
    def cut_percent(value: float) -> float:
        rerun = Rerun(chosen, change._replace(restoration=restoration(value)), sampling)
        return -100 * rerun.mean_change_of_one_round(metric) / base

    efforts = _efforts(history, lever)
    value = _first_crossing(lambda value: cut_percent(value) - target.by_percent + _TOLERANCE_PERCENT, efforts)
    if value is None:
        best = max(map(cut_percent, efforts)) + 0.0
        note = (
            f"A cut of {target.by_percent:g}% is out of reach: this kind of restoration cuts the {target.cut} of "
            f"{among} by at most {best:.4g}%. Lower by_percent."
        )
        return Calibration(None, best, note)
    is_met_already = value == efforts[0]
    return Calibration(
        restoration(value), note="The rest of the scenario meets the target." if is_met_already else None
    )


def _efforts(history: History, lever: str) -> np.ndarray:
    """From no change to the utmost, in steps: restore duration can rise before it falls, so the ends do not tell."""
    if lever == "faster_factor":
        return np.linspace(1, 0, 6)
    longest = max((history.outages["restore"] - history.outages["start"]).max(), 1.0)
    steps = 900 * 2.0 ** np.arange(32)
    return np.r_[0, steps[steps < longest], longest]


def _first_crossing(surplus: Callable[[float], float], values: np.ndarray) -> float | None:
    for index, value in enumerate(values):
        if surplus(value) >= 0:
            return optimize.brentq(surplus, values[index - 1], value, xtol=1e-10, rtol=1e-10) if index else value
    return None
