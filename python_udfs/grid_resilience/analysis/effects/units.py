"""A programme's treated and untreated units, and their totals before and after each date.

One filter column names the units, such as circuits. The others, such as a cause, are the scope: they say which outages
count, in the treated and the untreated units alike.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from grid_resilience.analysis.effects.estimate import MIN_UNTREATED, Cohort
from grid_resilience.analysis.plan.matching import Filters, Matches, match_projects, names_units
from grid_resilience.analysis.rerun.filters import folded

MIN_DAYS, MONTH_DAYS = 180, 28
# Another programme has treated a unit when it touches more than this share of the unit's outages.
MOST_TOUCHED = 0.1

_NO_OUTAGE_BEFORE = "with no outage before"
_TOO_SHORT = f"with under {MIN_DAYS} days of record before or after"
_SHARED = "that another programme treated too (give the two one name to measure them together)"
_FEW_UNTREATED = f"with fewer than {MIN_UNTREATED} untreated units to compare with"


class Project(NamedTuple):
    programme: str
    day: int  # on which it entered service, counted from the record's first
    where: Filters


class Outages(NamedTuple):
    day: np.ndarray
    metrics: np.ndarray  # a column for each of METRICS
    columns: Mapping[str, pd.Categorical]
    days: int  # of the record
    area: np.ndarray | None = None  # a row of is_covered
    is_covered: np.ndarray | None = None  # areas by days, if any area has a gap of its own


class Comparison(NamedTuple):
    cohorts: list[Cohort]
    left_out: dict[str, list[str]]  # treated units, by the reason


def unit_column(projects: Sequence[Project], outages: Outages) -> str | None:
    """Of the columns that every project filters on, that in which they name the most values, and then the finest."""

    def fineness(name: str) -> tuple[int, int]:
        named = {folded(value) for project in projects for value in project.where[name]}
        return len(named), len(outages.columns[name].categories)

    shared = [name for name in projects[0].where if all(name in project.where for project in projects)]
    return max(filter(names_units, shared), key=fineness, default=None)


def touched(matches: Matches, rows: Iterable[int]) -> np.ndarray:
    """Whether any of these rows of filters picks each outage."""
    return (matches.touches[np.fromiter(rows, int)].sum(axis=0) > 0)[matches.cell]


def on_shared_days(
    projects: Sequence[Project], column: str, outages: Outages
) -> tuple[list[Project], Outages, np.ndarray]:
    """The record without the days that a treated unit lacks, and without the units that lack any other day.

    A unit is covered when any area that has outages of it is. Also gives the rows that are kept.
    """
    if outages.is_covered is None:
        return list(projects), outages, np.arange(len(outages.day))
    codes, values = pd.factorize(outages.columns[column].categories.map(folded))
    unit = codes[outages.columns[column].codes]
    in_area = sparse.csr_array((np.ones(len(unit)), (unit, outages.area)), (len(values), len(outages.is_covered)))
    is_covered = in_area @ outages.is_covered > 0
    is_treated = values.isin([folded(value) for project in projects for value in project.where[column]])
    is_shared = is_covered[is_treated].all(axis=0)
    rows = np.flatnonzero(is_shared[outages.day] & is_covered[:, is_shared].all(axis=1)[unit])
    number = np.r_[0, np.cumsum(is_shared)]
    columns = {name: cells[rows] for name, cells in outages.columns.items()}
    kept = Outages(number[outages.day[rows]], outages.metrics[rows], columns, int(number[-1]))
    return [project._replace(day=int(number[min(project.day, outages.days)])) for project in projects], kept, rows


def compare(projects: Sequence[Project], column: str, outages: Outages, by_others: np.ndarray) -> Comparison:
    """`by_others` marks the outages that other programmes touch."""
    codes, values = pd.factorize(outages.columns[column].categories.map(folded), sort=True)
    unit, number = codes[outages.columns[column].codes], {value: code for code, value in enumerate(values)}
    scopes, scope_of = _scopes(projects, column, outages)
    work: dict[str, list[int]] = defaultdict(list)
    written: dict[str, str] = {}
    for index, project in enumerate(projects):
        for value in project.where[column]:
            work[written.setdefault(folded(value), value)].append(index)

    is_untreated = np.asarray(values != "")
    left_out: dict[str, list[str]] = defaultdict(list)
    groups: dict[frozenset[int], dict[tuple[int, int], dict[int, str]]] = defaultdict(lambda: defaultdict(dict))
    for name, own in work.items():
        days = [projects[index].day for index in own if projects[index].day < outages.days]
        code = number.get(folded(name))
        if days and code is not None:
            is_untreated[code] = False
        if not days or min(days) < MIN_DAYS or outages.days - max(days) < MIN_DAYS:
            left_out[_TOO_SHORT].append(name)
        elif code is None:
            left_out[_NO_OUTAGE_BEFORE].append(name)
        else:
            scope = frozenset(scope_of[index] for index in own if projects[index].day < outages.days)
            groups[scope][min(days), max(days)][code] = name

    cohorts = []
    for scope, periods in groups.items():
        rows = np.flatnonzero(touched(scopes, scope))
        shared, every = (np.bincount(unit[rows], weights, len(values)) for weights in (by_others[rows], None))
        is_shared = shared > MOST_TOUCHED * every
        place, shape = (unit[rows], outages.day[rows]), (len(values), outages.days)
        by_day = [sparse.csr_array((metric, place), shape) for metric in outages.metrics[rows].T]
        for first, last in sorted(periods):
            in_period = np.array([np.arange(outages.days) < first, np.arange(outages.days) >= last], float)
            before, after = np.array([metric @ in_period.T for metric in by_day]).T
            untreated = np.flatnonzero(is_untreated & ~is_shared & (before[:, 0] > 0))
            treated = []
            for code, name in sorted(periods[first, last].items()):
                if not before[code, 0] or is_shared[code]:
                    left_out[_SHARED if before[code, 0] else _NO_OUTAGE_BEFORE].append(name)
                elif len(untreated) < MIN_UNTREATED:
                    left_out[_FEW_UNTREATED].append(name)
                else:
                    treated.append(code)
            if treated:
                swings = _swings(by_day, treated, untreated, in_period)
                cohorts.append(Cohort(before, after, np.array(treated), untreated, first, outages.days - last, swings))
    return Comparison(cohorts, left_out)


def _scopes(projects: Sequence[Project], column: str, outages: Outages) -> tuple[Matches, list[int]]:
    """The distinct scopes, and each project's. A column that only says where the units lie, as a district, is none."""

    def picked(*names: str) -> int:
        filters = [{name: project.where[name] for name in names if name in project.where} for project in projects]
        matches = match_projects(filters, {name: outages.columns[name] for name in names}, len(outages.day))
        return int(touched(matches, range(len(filters))).sum())

    others = sorted({name for project in projects for name in project.where} - {column})
    others = [name for name in others if not names_units(name) or picked(column, name) < picked(column)]
    keys = [
        tuple((name, tuple(sorted(set(map(folded, project.where[name]))))) for name in others if name in project.where)
        for project in projects
    ]
    distinct = {key: index for index, key in enumerate(sorted(set(keys)))}
    columns = {name: outages.columns[name] for name in others}
    return match_projects(list(map(dict, distinct)), columns, len(outages.day)), [distinct[key] for key in keys]


def _swings(
    by_day: Sequence[sparse.csr_array], treated: list[int], untreated: np.ndarray, in_period: np.ndarray
) -> np.ndarray:
    """Those of a Cohort. `by_day` has units by days for each metric, and `in_period` a row for each period."""
    of_untreated = np.array([np.bincount(untreated, minlength=metric.shape[0]) @ metric for metric in by_day])
    days, found = np.arange(in_period.shape[1]), []
    for counts in in_period:
        months = sparse.csr_array((counts, (days, days // MONTH_DAYS)))
        own = np.stack([(metric[treated] @ months).toarray() for metric in by_day], axis=-1)
        usual = (of_untreated @ months).T
        found.append(own - own.sum(axis=1, keepdims=True) * usual / np.maximum(usual.sum(axis=0), 1e-300))
    return np.array(found)
