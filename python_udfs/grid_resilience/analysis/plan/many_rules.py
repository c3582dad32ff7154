"""The relaxation of `relaxation.py` where there is more than one budget, or a limit: each rule has its own price."""

import numpy as np
from scipy.optimize import minimize

from grid_resilience.analysis.plan.options import Options

# As shares of a typical cluster's worth.
_SOFTNESS = (0.1, 0.01, 0.001)
_HIGHEST_PRICE = 1e4
# What breaking a rule costs, as multiples of its price.
_PENALTIES = (1.2, 2, 5, 50, 1e4, 1e10)
_MOST_MOVES, _NEAREST, _PAIRED = 100, 1000, 60


def find_prices(options: Options, values: np.ndarray, spare: np.ndarray, start: np.ndarray | None) -> np.ndarray:
    """Those that give nearly the lowest bound. A soft maximum over each cluster's options makes the bound smooth."""
    worth, unit = _worth(options, values), options.units
    scaled, room = values / worth, spare / unit

    def bound(prices: np.ndarray, softness: float) -> tuple[float, np.ndarray]:
        score = (scaled - options.use @ (prices / unit)) / softness
        best = np.maximum.reduceat(score, options.starts)
        # Far below the best the odds are nothing, and the exponential is slow.
        odds = np.exp(np.maximum(score - best[options.cluster], -50))
        sums = np.add.reduceat(odds, options.starts)
        used = (odds / sums[options.cluster]) @ options.use
        return softness * (best + np.log(sums)).sum() + prices @ room, room - used / unit

    prices = np.zeros(len(spare)) if start is None else start * unit / worth
    for softness in _SOFTNESS if start is None else _SOFTNESS[1:]:
        limits, stop = [(0, _HIGHEST_PRICE)] * len(spare), {"maxiter": 60, "maxcor": 20, "ftol": 1e-3 * softness}
        prices = minimize(bound, prices, (softness,), "L-BFGS-B", jac=True, bounds=limits, options=stop).x
    return prices * worth / unit


def near_misses(options: Options, values: np.ndarray, prices: np.ndarray, best: np.ndarray) -> np.ndarray:
    """The open options, first those that fall least short of their cluster's `best`, outright and for their size."""
    score, of_best = values - options.use @ prices, best[options.cluster]
    size = np.abs(options.use - options.use[of_best]) @ prices + np.abs(values - values[of_best])
    listed = np.flatnonzero(np.isfinite(values) & (of_best != np.arange(len(values))))
    short = (score[of_best] - score)[listed]
    return listed[np.argsort(short**2 / np.maximum(size[listed], 1e-300), kind="stable")]


def meet_rules(
    options: Options, values: np.ndarray, prices: np.ndarray, choice: np.ndarray, spare: np.ndarray
) -> np.ndarray:
    """Moves one or two clusters at a time to other options, under ever higher penalties. It may fail to meet them."""
    worth, choice = _worth(options, values), choice.copy()
    cheapest = np.minimum.reduceat(np.where(np.isfinite(values), np.arange(len(values)), len(values)), options.starts)
    is_spending = choice != cheapest
    nearest = near_misses(options, values, prices, choice)[:_NEAREST]
    listed = np.unique(np.r_[nearest, choice[options.cluster[nearest]], cheapest[is_spending], choice[is_spending]])
    cluster, use, value = options.cluster[listed], options.use[listed], values[listed]
    over = options.use[choice].sum(axis=0) - spare
    for multiple in _PENALTIES if len(listed) else ():
        penalty = multiple * (prices + 1e-3 * worth / options.units)
        for _ in range(_MOST_MOVES):
            extra, gain = use - options.use[choice[cluster]], value - values[choice[cluster]]
            now = np.maximum(over, 0) @ penalty * (1 - 1e-9) - 1e-9 * worth
            net = gain - np.maximum(over + extra, 0) @ penalty + now
            moves = [net.argmax()]
            if net[moves[0]] <= 0:
                others = np.flatnonzero(listed != choice[cluster])
                near = others[np.argsort((extra @ prices - gain)[others], kind="stable")[:_PAIRED]]
                net = gain[near, None] + gain[near] + now
                net -= np.maximum(over + extra[near, None] + extra[near], 0) @ penalty
                net[cluster[near, None] == cluster[near]] = 0
                if net.max(initial=0) <= 0:
                    break
                moves = list(near[list(np.unravel_index(net.argmax(), net.shape))])
            choice[cluster[moves]], over = listed[moves], over + extra[moves].sum(axis=0)
        if (over <= 0).all():
            break
    return choice


def _worth(options: Options, values: np.ndarray) -> float:
    """Of a typical cluster."""
    sizes = np.where(np.isfinite(values), np.abs(values), 0)
    best = np.maximum.reduceat(values, options.starts)
    return float(best[best > 0].mean() if (best > 0).any() else sizes.mean()) or 1.0
