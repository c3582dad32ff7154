"""The change that a programme caused, from each unit's totals before and after.

Units are picked because they did badly, partly by bad luck, so they improve even if nothing is done. A Poisson
regression on the untreated units learns what follows a given past, and predicts what the treated ones would have had.
Totals have a row for each unit and a column for each of METRICS.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from grid_resilience.analysis.stats.poisson import fit_poisson
from grid_resilience.analysis.stats.resampling import CONFIDENCE_LEVEL, times_drawn

METRICS = ("outages", "customers_out", "customer_hours")
MIN_TREATED, MIN_UNTREATED, MIN_EFFECTIVE_UNITS = 5, 20, 2
POWER = 0.8

_SAMPLES = 1000


class Cohort(NamedTuple):
    """Treated units that share their two periods, with the totals of all units over those periods."""

    before: np.ndarray
    after: np.ndarray
    treated: np.ndarray  # row numbers
    untreated: np.ndarray
    days_before: int
    days_after: int
    # By period, treated unit, month of the record and metric: its total, less its part by the untreated units' months.
    swings: np.ndarray


class Effect(NamedTuple):
    """The changes are in percent. They are NaN where `reason` says why."""

    observed: float = np.nan
    predicted: float = np.nan
    change: float = np.nan
    low: float = np.nan
    high: float = np.nan
    smallest_detectable: float = np.nan
    reason: str | None = None


class _Fit(NamedTuple):
    predicted: np.ndarray  # each treated unit's later total
    pulls: np.ndarray  # how far their sum would move without each untreated unit
    swings: np.ndarray  # how far the swing of each earlier month moved each of them


def naive_change(cohorts: Sequence[Cohort], metric: int) -> float:
    """The percent by which the treated units' daily rate changed."""
    before = sum(cohort.before[cohort.treated, metric].sum() / cohort.days_before for cohort in cohorts)
    after = sum(cohort.after[cohort.treated, metric].sum() / cohort.days_after for cohort in cohorts)
    return 100 * (after / before - 1) if before else np.nan


def measure_effect(
    cohorts: Sequence[Cohort], metric: int, rng: np.random.Generator, confidence_level: float = CONFIDENCE_LEVEL
) -> Effect:
    """The treated units' later total against its prediction, with a t interval on the logarithm of their ratio.

    The variance is that of a bootstrap over the treated units, plus the regression's own, plus the covariance of units
    that had their bad months together, as neighbours do (clustering by unit and by month). Units differ in size, so
    they count as `n = (Σμ)² / Σμ²` over their predictions μ, for n - 1 degrees of freedom and a factor n / (n - 1).
    """
    if sum(len(cohort.treated) for cohort in cohorts) < MIN_TREATED:
        return Effect(reason=f"Too few treated units can be measured: it takes {MIN_TREATED}.")
    fits = [fit for cohort in cohorts if (fit := _predict(cohort, metric))]
    if len(fits) < len(cohorts):
        return Effect(reason="The untreated units have too few outages with this figure to predict from.")
    observed = np.concatenate([cohort.after[cohort.treated, metric] for cohort in cohorts])
    predicted = np.concatenate([fit.predicted for fit in fits])
    totals = observed.sum(), predicted.sum()
    units = predicted.sum() ** 2 / (predicted**2).sum()
    if units < MIN_EFFECTIVE_UNITS:
        return Effect(
            *totals, reason="One treated unit outweighs the others, so its luck cannot be told from an effect."
        )
    if not observed.any():
        return Effect(*totals, reason="The treated units have none afterwards. Check that they kept their names.")

    drawn = times_drawn(len(observed), rng, _SAMPLES)
    # A draw of units that had nothing counts as half of the least that any had, since 0 has no logarithm.
    ratios = np.maximum(drawn @ observed, observed[observed > 0].min() / 2) / (drawn @ predicted)
    # Cohorts share their untreated units, so a unit's pulls add up before they are squared.
    pulls = sum(fit.pulls for fit in fits) / predicted.sum()
    swings = np.concatenate([cohort.swings[1, ..., metric] for cohort in cohorts]) / observed.sum()
    swings -= np.concatenate([fit.swings for fit in fits]) / predicted.sum()
    together = max(np.square(swings.sum(axis=0)).sum() - np.square(swings).sum(), 0)
    error = np.sqrt((np.log(ratios).var(ddof=1) + np.square(pulls).sum() + together) * units / (units - 1))
    reach, margin = special.stdtrit(units - 1, [(1 + confidence_level) / 2, POWER]) * error
    change, low, high = 100 * np.expm1(np.log(totals[0] / totals[1]) + np.array([0, -reach, reach]))
    return Effect(*totals, change, low, high, -100 * np.expm1(-reach - margin))


def _predict(cohort: Cohort, metric: int) -> _Fit | None:
    later = cohort.after[cohort.untreated, metric]
    if np.count_nonzero(later) < MIN_UNTREATED / 2:
        return None
    logs = np.log1p(cohort.before)
    logs -= logs[cohort.untreated].mean(axis=0)
    # Uncorrelated terms, without any that repeats another, as customers do outages where each outage has one.
    _, spreads, axes = np.linalg.svd(logs[cohort.untreated], full_matrices=False)
    axes = axes[spreads > 1e-6]
    terms = np.c_[np.ones(len(logs)), logs @ axes.T]
    own, others = terms[cohort.treated], terms[cohort.untreated]
    coefficients, has_settled = fit_poisson(others, later / later.mean())
    if not has_settled:
        return None
    coefficients[0] += np.log(later.mean())
    predicted, fitted = np.exp(own @ coefficients), np.exp(others @ coefficients)
    sway = others @ np.linalg.pinv((others.T * fitted) @ others)
    leverage = np.minimum(fitted * (sway * others).sum(axis=1), 0.99)
    pulls = np.zeros(len(terms))
    pulls[cohort.untreated] = sway @ (predicted @ own) * (later - fitted) / (1 - leverage)
    slopes = predicted[:, None] * (coefficients[1:] @ axes) / (1 + cohort.before[cohort.treated])
    return _Fit(predicted, pulls, (cohort.swings[0] * slopes[:, None]).sum(axis=2))
