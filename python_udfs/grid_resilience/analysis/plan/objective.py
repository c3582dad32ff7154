"""What a set of projects is worth, with overlaps counted once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from grid_resilience.analysis.plan.matching import row_entries

KEEP, CUSTOMERS, DURATION = range(3)
# The kinds of loss that need no curve: those in proportion to the customer hours, and to the number of outages.
BY_HOUR, BY_OUTAGE = -1, -2


@dataclass(frozen=True)
class Projects:
    """An entry for each project, or for each build: a project in one year of the plan."""

    shares: np.ndarray  # three columns: the outages, customers and duration that it leaves
    cost: np.ndarray
    group: np.ndarray  # at most one of a group is built; -1 for none
    is_required: np.ndarray  # of a build: its project is, in some year
    years: int = 1  # so many neighbouring entries are of one project
    is_too_early: np.ndarray | bool = False

    def __len__(self) -> int:
        return len(self.cost)

    def in_each_year(self, years: int, earliest: np.ndarray | int) -> "Projects":
        """The builds. `earliest` counts from the plan's first year."""
        own = self.group.max() + 1 + np.arange(len(self)) if years > 1 else -1
        columns = (self.shares, self.cost, np.where(self.group < 0, own, self.group), self.is_required)
        shares, cost, group, is_required = (np.repeat(column, years, axis=0) for column in columns)
        is_too_early = np.arange(years) < np.broadcast_to(earliest, len(self))[:, None]
        return Projects(shares, cost, group, is_required, years, is_too_early.ravel())

    @cached_property
    def is_fixed(self) -> np.ndarray:
        """Those that are in every set."""
        return self.is_required & (self.years == 1)

    @cached_property
    def is_free(self) -> np.ndarray:
        """Those that a set may have or lack."""
        return (self.is_open(self.is_required) | self.is_required) & ~(self.is_fixed | self.is_too_early)

    def is_open(self, selected: np.ndarray) -> np.ndarray:
        """Those of which neither they nor a rival are in `selected`."""
        return ~selected & ~((self.group >= 0) & np.isin(self.group, self.group[selected]))

    def allow(self, selected: np.ndarray) -> bool:
        """Whether it has each required project, no two of a group, and nothing too early."""
        groups = self.group[selected & (self.group >= 0)]
        has_required = self.years * (selected & self.is_required).sum() == self.is_required.sum()
        return bool(has_required and len(set(groups)) == len(groups) and not (selected & self.is_too_early).any())


class Curve(NamedTuple):
    """The share of a loss that is left when durations are multiplied by s. It is never below s ** steepest."""

    share_left: Callable[[np.ndarray], np.ndarray]
    steepest: float


@dataclass(frozen=True)
class Objective:
    """A set is worth the losses that it avoids, less its charges.

    A term is a yearly loss of one kind, which the same projects touch. Its size is given apart, as its weight, so that
    resampled histories share one objective. Its projects are builds, each in service from `start` to `end`. Those are
    in discounted years: the present value of 1 a year until then. Time is cut at each start. Within a slice, a project
    avoids a share of what the longer-lived ones leave, and that counts for as long as it serves there.
    """

    projects: Projects
    touched_by: sparse.csr_array  # terms by projects
    kind: np.ndarray  # of each term: BY_HOUR, BY_OUTAGE or its place in `curves`
    start: np.ndarray
    end: np.ndarray
    charge: np.ndarray
    curves: Sequence[Curve] = ()

    @cached_property
    def annuity(self) -> np.ndarray:
        return self.end - self.start

    @cached_property
    def slices(self) -> np.ndarray:
        """For how long each project (column) serves in each slice of time (row)."""
        cuts = np.r_[np.unique(self.start), np.inf][:, None]
        return (np.clip(self.end, cuts[:-1], cuts[1:]) - cuts[:-1]) * (self.start <= cuts[:-1])

    @cached_property
    def avoidable(self) -> np.ndarray:
        """Of each term, no set avoids more than all projects would, if each served for as long as any."""
        term, project = self.entries
        longest = np.zeros(len(self.kind))
        np.maximum.at(longest, term, self.end[project])
        each_once = np.arange(len(self.projects)) % self.projects.years == 0
        return longest * (1 - self.share_left(self.shares_under(each_once), self.kind))

    @cached_property
    def touches(self) -> sparse.csr_array:
        return sparse.csr_array(self.touched_by.T)

    @cached_property
    def entries(self) -> tuple[np.ndarray, np.ndarray]:
        """The term and project of each entry of `touched_by`, with each term's longest-lived projects first."""
        term, _ = row_entries(self.touched_by.indptr, np.arange(len(self.kind)))
        project = self.touched_by.indices
        return term, project[np.lexsort((project, -self.end[project], term))]

    def value(self, selected: np.ndarray, weights: np.ndarray) -> float:
        term, project = self.entries
        is_built = selected[project]
        return float(weights @ self.avoided(term[is_built], project[is_built], self.kind) - self.charge @ selected)

    def avoided(self, row: np.ndarray, project: np.ndarray, kind: np.ndarray) -> np.ndarray:
        """For a loss of 1 of each `kind`, what the projects listed for its row avoid. They are in `entries` order."""
        serving = ((years, years[project] > 0) for years in self.slices)
        return np.sum([self._avoided(row[own], project[own], kind, years) for years, own in serving], axis=0)

    def _avoided(self, row: np.ndarray, project: np.ndarray, kind: np.ndarray, years: np.ndarray) -> np.ndarray:
        shares, left, avoided = np.ones((len(kind), 3)), np.ones(len(kind)), np.zeros(len(kind))
        following = np.r_[row[1:], -1]
        at = np.flatnonzero(np.diff(row, prepend=-1))
        while len(at):
            rows = row[at]
            shares[rows] = now = shares[rows] * self.projects.shares[project[at]]
            now_left = self.share_left(now, kind[rows])
            avoided[rows] += years[project[at]] * (left[rows] - now_left)
            left[rows] = now_left
            at = at[following[at] == rows] + 1
        return avoided

    def share_left(self, shares: np.ndarray, kind: np.ndarray) -> np.ndarray:
        duration = shares[:, DURATION].copy()
        for index, curve in enumerate(self.curves):
            if len(own := np.flatnonzero((kind == index) & (duration < 1))):
                duration[own] = curve.share_left(duration[own])
        return shares[:, KEEP] * np.where(kind == BY_OUTAGE, 1, shares[:, CUSTOMERS] * duration)

    def most_avoided(self, project: np.ndarray, kind: np.ndarray) -> np.ndarray:
        """Shares e for which a set never avoids more than 1 - prod(1 - e). Without curves it avoids exactly that."""
        shares = self.projects.shares[project]
        shares[:, DURATION] **= np.array([*(curve.steepest for curve in self.curves), 1, 1])[kind]
        return 1 - self.share_left(shares, np.minimum(kind, BY_HOUR))

    def shares_under(self, selected: np.ndarray) -> np.ndarray:
        return combined_shares(self.touches, self.projects.shares, selected)


def combined_shares(touches: sparse.csr_array, shares: np.ndarray, selected: np.ndarray) -> np.ndarray:
    """For each column of `touches`, the products of the shares of the selected projects that touch it."""
    built = np.flatnonzero(selected)
    owner, position = row_entries(touches.indptr, built)
    combined = np.ones((touches.shape[1], 3))
    for lever in range(3):
        np.multiply.at(combined[:, lever], touches.indices[position], shares[built[owner], lever])
    return combined
