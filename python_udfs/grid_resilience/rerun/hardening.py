"""Hardening and stronger wind move the outage rate curve. This gives what that does to the number of outages."""

from typing import NamedTuple

import numpy as np
from scipy import special

from grid_resilience.kernels.draws import UNTOUCHED, Removal
from grid_resilience.rerun.history import NO_WIND, Fit, History
from grid_resilience.settings.scenarios import Scenario
from grid_resilience.stats.rate_tables import METHOD_OF_SETTING

NO_FIT = Fit(np.nan, np.nan)


class Shift(NamedTuple):
    """A scenario's move of the curve, according to one fit. What needs a fit is NaN without one."""

    harden_percent: float
    harden_mph: float
    outage_multiplier: float  # on the outages in scope, before rounding
    removal: Removal | None  # None where outages would have to be invented, or the multiplier is not known


def methods(scenario: Scenario, rate_fit: str) -> tuple[str, str]:
    """The method of fitting to use, and the other, which shows how much rests on that choice."""
    method = "poisson" if scenario.wind_only else METHOD_OF_SETTING[rate_fit]
    [other_method] = set(METHOD_OF_SETTING.values()) - {method}
    return method, other_method


def choose_fits(history: History, scenario: Scenario, rate_fit: str) -> tuple[Fit, Fit]:
    model = "exponential_plus_constant" if scenario.wind_only else "exponential"
    fit, other_fit = (history.fits.get((model, method), NO_FIT) for method in methods(scenario, rate_fit))
    return fit, other_fit


def converts_mph(scenario: Scenario) -> bool:
    return bool(scenario.harden_mph or scenario.wind_increase_mph)


def shift_curve(history: History, scenario: Scenario, fit: Fit, in_scope: np.ndarray, rounding: str) -> Shift:
    """Each speed is a stratum, and so are the outages with none. A move by `x` mph multiplies rates by `exp(−b·x)`."""
    stronger = _number(scenario.wind_increase_mph)
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        if scenario.harden_percent is not None:
            percent = _number(scenario.harden_percent)
            mph = -np.log1p(-percent / 100) / fit.b
            factor = (1 - percent / 100) * _rate_factor(fit, stronger)
        elif scenario.harden_mph is not None:
            mph = _number(scenario.harden_mph)
            percent, factor = 100 * (1 - _rate_factor(fit, -mph)), _rate_factor(fit, stronger - mph)
        else:
            percent, mph, factor = np.nan, np.nan, _rate_factor(fit, stronger)
        speeds = np.arange(NO_WIND, history.wind_mph.max() + 1)
        keep_share = 1 + (factor - 1) * (_wind_part(history, speeds) if scenario.wind_only else np.ones(len(speeds)))
        stratum = np.where(in_scope, history.wind_mph - NO_WIND, UNTOUCHED)
        multiplier = keep_share[stratum[in_scope]].mean()
    can_rerun = factor <= 1 and not np.isnan(multiplier)
    return Shift(percent, mph, multiplier, Removal.of(stratum, keep_share, rounding) if can_rerun else None)


def _wind_part(history: History, speeds: np.ndarray) -> np.ndarray:
    """`a·exp(b·v) / (c + a·exp(b·v))`, by the Poisson fit: least squares hardly sees `c`, and often has it below 0."""
    fit = history.fits.get(("exponential_plus_constant", "poisson"), NO_FIT)
    return special.expit(np.log(np.divide(fit.a, fit.c)) + fit.b * speeds)


def outages_in_scope(history: History, scenario: Scenario, matches: np.ndarray) -> np.ndarray:
    """Those that hardening and stronger wind act on."""
    return matches & (history.wind_mph != NO_WIND) if scenario.wind_only else matches


def _rate_factor(fit: Fit, mph: float) -> float:
    return np.exp(fit.b * mph) if mph else 1.0


def _number(lever: object) -> float:
    return float(lever) if isinstance(lever, int | float) else 0.0
