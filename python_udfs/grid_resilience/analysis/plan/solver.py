"""SciPy's `milp`, with its answer held to the rules exactly, and its debug lines kept from the user."""

import ctypes
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

# HiGHS has absolute tolerances, so worth and each rule are scaled to this.
_SCALE = 1e6
_MOST_CUTS, _MARGIN = 10, 1e-5


class Effort(NamedTuple):
    """When to stop looking for a better set. Counts, unlike a time limit, give the same answer on every machine."""

    gap: float  # as a share of the bound
    variables: int  # no larger program is tried
    nodes: int


class Program(NamedTuple):
    """The most `worth` with `use @ x <= most`. The first variables, the x, are 0 or 1, and `use` has only those."""

    worth: np.ndarray
    use: np.ndarray
    most: np.ndarray
    bounds: Bounds
    others: list[LinearConstraint]


def solve(program: Program, effort: Effort) -> tuple[np.ndarray, float] | None:
    """The x, and a bound on the worth. None if none was found.

    HiGHS takes 0.9999993 for 1, so its set may be a few dollars over. Such a set is cut off, and it tries again.
    """
    worth, use, most, bounds, others = program
    count, bound = use.shape[1], np.inf
    unit = max(np.abs(worth).max(), 1e-300) / _SCALE
    sizes = np.maximum(np.maximum(np.abs(most), np.abs(use).max(axis=1)), 1e-300)

    def rows(matrix: np.ndarray, ceiling: Any) -> LinearConstraint:
        return LinearConstraint(np.pad(matrix, ((0, 0), (0, len(worth) - count))), ub=ceiling)

    cuts: list[LinearConstraint] = []
    for margin in [0] * _MOST_CUTS + [_MARGIN]:
        with _without_debug_lines():
            result = milp(
                -worth / unit,
                integrality=np.arange(len(worth)) < count,
                bounds=bounds,
                constraints=[rows(_SCALE * (use / sizes[:, None]), _SCALE * (most / sizes - margin)), *others, *cuts],
                options={"mip_rel_gap": effort.gap, "node_limit": effort.nodes},
            )
        if result.x is None:
            break
        x, bound = result.x[:count] > 0.5, bound if margin else -unit * result.mip_dual_bound
        if not (is_over := use @ x > most).any():
            return x, bound
        # One that adds to the sum must go, or one that takes from it must come.
        cut = 1.0 * (x & (use[is_over] > 0)) - (~x & (use[is_over] < 0))
        cuts.append(rows(cut, (cut > 0).sum(axis=1) - 1))
    return None


@contextmanager
def _without_debug_lines() -> Iterator[None]:
    """HiGHS writes them straight to the standard output. What other threads write meanwhile is passed on afterwards."""
    with tempfile.TemporaryFile() as caught, os.fdopen(os.dup(1), "wb") as output:
        os.dup2(caught.fileno(), 1)
        try:
            yield
        finally:
            ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
            os.dup2(output.fileno(), 1)
            caught.seek(0)
            output.writelines(line for line in caught if not line.startswith(b"Highs"))
