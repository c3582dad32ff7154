"""Hardening and stronger wind move the outage rate curve. This gives what that does to the number of outages."""

from typing import NamedTuple

import numpy as np
from scipy import special

from grid_resilience.analysis.kernels.draws import UNTOUCHED, Removal
from grid_resilience.analysis.rerun.history import NO_WIND, Fit, History
from grid_resilience.analysis.stats.rate_tables import METHOD_OF_SETTING
from grid_resilience.settings.scenarios import Scenario

NO_FIT = Fit(np.nan, np.nan)


class Shift(NamedTuple):
    """A scenario's move of the curves, according to one method of fitting. What needs a fit is NaN without one."""

    harden_percent: float = np.nan  # with several curves, this and the next are means over the outages in scope
    harden_mph: float = np.nan
    outage_multiplier: float = np.nan  # on the outages in scope, before rounding
    removal: Removal | None = None  # None where outages would have to be invented, or the multiplier is not known
    unfitted_share: float = 0.0  # of the outages in scope, those that stay because their own curve has no fit


def methods(scenario: Scenario, rate_fit: str) -> tuple[str, str]:
    """The method of fitting to use, and the other, which shows how much rests on that choice."""
    method = "poisson" if scenario.wind_only else METHOD_OF_SETTING[rate_fit]
    [other_method] = set(METHOD_OF_SETTING.values()) - {method}
    return method, other_method


def choose_fits(history: History, scenario: Scenario, rate_fit: str) -> tuple[list[Fit], list[Fit]]:
    """The fit of each of the area's curves, by each of `methods`."""
    model = "exponential_plus_constant" if scenario.wind_only else "exponential"
    fits, other_fits = (_fits(history, model, method) for method in methods(scenario, rate_fit))
    return fits, other_fits


def converts_mph(scenario: Scenario) -> bool:
    return bool(scenario.harden_mph or scenario.wind_increase_mph)


def shift_curve(history: History, scenario: Scenario, fits: list[Fit], in_scope: np.ndarray, rounding: str) -> Shift:
    """Each speed is a stratum, and so are the outages with none. A move by `x` mph multiplies rates by `exp(−b·x)`."""
    b, stronger = np.array([fit.b for fit in fits]), _number(scenario.wind_increase_mph)
    curve, speed = history.curve_of[in_scope], history.wind_mph[in_scope] - NO_WIND
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        percent = mph = np.full(len(b), np.nan)
        if scenario.harden_percent is not None:
            percent = np.full(len(b), _number(scenario.harden_percent))
            mph, factor = -np.log1p(-percent / 100) / b, (1 - percent / 100) * _rate_factor(b, stronger)
        elif scenario.harden_mph is not None:
            given = _number(scenario.harden_mph)
            percent, factor = 100 * (1 - _rate_factor(b, -given)), _rate_factor(b, stronger - given)
            mph = np.full(len(b), given)
        else:
            factor = _rate_factor(b, stronger)
        speeds = np.arange(NO_WIND, history.wind_mph.max() + 1)
        moved_part = _wind_part(history, speeds) if scenario.wind_only else np.ones((len(b), len(speeds)))
        keep_share = 1 + (factor[:, None] - 1) * moved_part
    is_unfitted, keep_share = np.isnan(keep_share[curve, speed]), np.where(np.isnan(keep_share), 1, keep_share)
    outages = np.bincount(curve, minlength=len(b))
    shift = Shift(_mean(percent, outages), _mean(mph, outages))
    if is_unfitted.all():
        return shift
    shift = shift._replace(outage_multiplier=keep_share[curve, speed].mean(), unfitted_share=is_unfitted.mean())
    if (factor[outages > 0] > 1).any():
        return shift
    stratum = np.full(len(in_scope), UNTOUCHED)
    if (keep_share == keep_share[0]).all():
        stratum[in_scope], shares = speed, keep_share[0]
    else:
        cells, stratum[in_scope] = np.unique(curve * len(speeds) + speed, return_inverse=True)
        shares = keep_share.ravel()[cells]
    return shift._replace(removal=Removal.of(stratum, shares, rounding))


def _wind_part(history: History, speeds: np.ndarray) -> np.ndarray:
    """`a·exp(b·v) / (c + a·exp(b·v))`, by the Poisson fit: least squares hardly sees `c`, and often has it below 0."""
    a, b, c, _ = np.array(_fits(history, "exponential_plus_constant", "poisson"), float).T[:, :, None]
    return special.expit(np.log(a / c) + b * speeds)


def outages_in_scope(history: History, scenario: Scenario, matches: np.ndarray) -> np.ndarray:
    """Those that hardening and stronger wind act on."""
    return matches & (history.wind_mph != NO_WIND) if scenario.wind_only else matches


def _fits(history: History, model: str, method: str) -> list[Fit]:
    return [curve.fits.get((model, method), NO_FIT) for curve in history.curves]


def _rate_factor(b: np.ndarray, mph: float) -> np.ndarray:
    return np.exp(b * mph) if mph else np.ones(len(b))


def _mean(by_curve: np.ndarray, outages: np.ndarray) -> float:
    counts = (outages > 0) & ~np.isnan(by_curve)
    values = by_curve[counts]
    if not len(values):
        return np.nan
    return values[0] if (values == values[0]).all() else np.average(values, weights=outages[counts])


def _number(lever: object) -> float:
    return float(lever) if isinstance(lever, int | float) else 0.0
