"""Poisson regression, for counts and for any other total that is never negative."""

from typing import NamedTuple

import numpy as np

_MOST_STEPS = 50


class PoissonFit(NamedTuple):
    coefficients: np.ndarray
    has_settled: bool
    """False where the likelihood has no maximum, as when a term sets the zeros apart from the other values."""


def fit_poisson(design: np.ndarray, values: np.ndarray, penalty: np.ndarray | None = None) -> PoissonFit:
    """Fits `ln(mean) = design @ coefficients` by Newton's method.

    The likelihood is concave, so halving a step until it helps converges.

    Args:
        design: a row for each value, and a column for each term.
        values: in a unit that makes their mean about 1, for which the start and the tolerance are set.
        penalty: for each term, the precision of a normal prior that draws its coefficient toward 0.
    """
    solution = np.zeros(design.shape[1])
    precision = np.zeros_like(solution) if penalty is None else penalty

    def loss(solution: np.ndarray) -> tuple[float, np.ndarray]:
        log_mean = design @ solution
        mean = np.exp(np.minimum(log_mean, 100))
        return mean.sum() - values @ log_mean + precision @ solution**2 / 2, mean

    current, mean = loss(solution)
    for _ in range(_MOST_STEPS):
        slope = design.T @ (values - mean) - precision * solution
        step = np.linalg.solve(design.T * mean @ design + np.diag(precision), slope)
        if slope @ step < 1e-8:
            # With no maximum the likelihood levels out, while each step still takes 1 from some ln(mean).
            return PoissonFit(solution + step, bool(np.abs(design @ step).max() < 0.5))
        while (trial := loss(solution + step))[0] > current:
            step /= 2
        solution, (current, mean) = solution + step, trial
    return PoissonFit(solution, False)
