"""Whether any set meets the rules, and if none does, which of them are at odds."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

from grid_resilience.analysis.plan.objective import Projects
from grid_resilience.analysis.plan.rules import BUDGET, Rules, Tally
from grid_resilience.analysis.plan.solver import Effort, Program, solve
from grid_resilience.errors import SettingsError

_ANY = Effort(gap=1, variables=0, nodes=500)


def any_set(builds: Projects, rules: Rules) -> np.ndarray | None:
    """One that meets the rules, whatever it is worth."""
    open_ = np.flatnonzero(builds.is_free | builds.is_fixed)
    if not len(open_) or not builds.is_required.any():
        nothing = np.zeros(len(builds), bool)
        if builds.allow(nothing) and rules.are_met(nothing):
            return nothing
        if not len(open_):
            return None
    group = np.where(builds.group < 0, -1 - np.arange(len(builds)), builds.group)[open_]
    row = np.unique(group, return_inverse=True)[1]
    in_group = sparse.csr_array((np.ones(len(row)), (row, np.arange(len(row)))))
    one_each = LinearConstraint(in_group, in_group @ builds.is_required[open_] > 0, 1)
    solved = solve(Program(np.zeros(len(row)), rules.use[:, open_], rules.lenient, Bounds(0, 1), [one_each]), _ANY)
    return None if solved is None else np.isin(np.arange(len(builds)), open_[solved[0]])


def conflict(builds: Projects, rules: Rules, tallies: Sequence[Tally]) -> SettingsError:
    """For rules that no set meets. It names some limits that are at odds, of which none is needless to the conflict."""
    names = {place: f'"{tally.limit.name}"' for place, tally in enumerate(tallies)} | {BUDGET: "budget"}
    spared: list[int] = []
    for source in names:
        if any_set(builds, rules.without(*spared, source)) is None:
            spared.append(source)
    at_odds = [source for source in names if source not in spared]
    enough = [source for source in at_odds if any_set(builds, rules.without(source)) is not None]
    required = " with the required projects" if builds.is_required.any() else ""
    remedy = f"Relax {' or '.join(names[source] for source in enough or at_odds)}"
    return SettingsError(
        f"No plan was found that meets {' and '.join(names[source] for source in at_odds)}{required}. "
        f"{remedy}{'' if enough else ', and then look at the other plan_limits'}."
    )
