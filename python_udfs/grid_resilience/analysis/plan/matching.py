"""The outages that each project's filters pick. As in a scenario's `where`, case and spare spaces do not matter."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from grid_resilience.analysis.rerun.filters import folded
from grid_resilience.readers.small_table import header_key

Filters = Mapping[str, Sequence[str]]

_KINDS_OF_OUTAGE = {header_key(name) for name in ("cause", "customer_class", "event_id")}
_NEAREST = 3
# Finding the nearest values takes up to some milliseconds for each.
_MOST_HINTS, _MOST_COMPARED = 200, 5000
_PAIRS_AT_ONCE = 4_000_000


class Matches(NamedTuple):
    """A cell is a set of outages that the same projects touch. Each outage is in one."""

    touches: sparse.csr_array  # projects by cells
    cell: np.ndarray  # of each outage
    notes: list[str | None]  # for each project, on values or filters that match no outage


def match_projects(filters: Sequence[Filters], columns: Mapping[str, pd.Categorical], outages: int) -> Matches:
    """`columns` has a value, or "", for each outage in each column that a filter names."""
    by_name = {name: _Column(column) for name, column in columns.items()}
    kind = np.zeros(outages, np.int64)
    for column in by_name.values():
        kind = pd.factorize(kind * len(column.codes_by_value) + column.codes, sort=True)[0]
    example = np.zeros(kind.max(initial=-1) + 1, np.int64)
    example[kind] = np.arange(outages)
    touches = _touched_kinds(filters, by_name, example)

    # Kinds that the same projects touch have the same sum of those projects' random numbers.
    marks = np.random.default_rng(0).integers(2**63, size=len(filters), dtype=np.uint64)
    _, first, cell_of_kind = np.unique(touches.T.astype(np.uint64) @ marks, return_index=True, return_inverse=True)
    notes = [_note(where, by_name, bool(count)) for where, count in zip(filters, np.diff(touches.indptr), strict=True)]
    return Matches(sparse.csr_array(touches[:, first]), cell_of_kind[kind], notes)


def names_units(column: str) -> bool:
    """Whether its values are places, such as circuits, and not kinds of outage."""
    return header_key(column) not in _KINDS_OF_OUTAGE


def describe(where: Filters) -> str | None:
    return " and ".join(f"{name} = {' or '.join(values)}" for name, values in where.items()) or None


def row_entries(starts: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For every entry of some rows of a compressed sparse matrix: which of `rows` it is in, and its position."""
    lengths = starts[rows + 1] - starts[rows]
    owner = np.repeat(np.arange(len(rows)), lengths)
    return owner, np.arange(len(owner)) + (starts[rows] - np.cumsum(lengths) + lengths)[owner]


def batches(sizes: np.ndarray, limit: int) -> list[np.ndarray]:
    """The indices of `sizes`, in runs whose sizes add up to about `limit`."""
    return np.split(np.arange(len(sizes)), np.flatnonzero(np.diff(np.cumsum(sizes) // limit)) + 1)


class _Column:
    def __init__(self, column: pd.Categorical) -> None:
        codes, values = pd.factorize(column.categories.map(folded), sort=True)
        self.codes = codes[column.codes]
        self.codes_by_value = {value: code for code, value in enumerate(values)}
        self._written = {folded(text): text.strip() for text in sorted(column.categories)}
        commonest = np.argsort(-np.bincount(self.codes, minlength=len(values)), kind="stable")
        self._commonest = [value for value in values[commonest] if value]
        self._hints: dict[str, str] = {}

    def hint(self, value: str) -> str:
        if value not in self._hints and len(self._hints) < _MOST_HINTS and self._commonest:
            known, wanted = self._commonest[:_MOST_COMPARED], folded(value)
            near = [text for text in self._commonest if wanted in text or text in wanted.replace(", ", ",").split(",")]
            near = list(dict.fromkeys(near + get_close_matches(wanted, known, _NEAREST)))
            listed = ", ".join(f'"{self._written[text]}"' for text in (near or known)[:_NEAREST])
            self._hints[value] = f" ({'nearest' if near else 'commonest'}: {listed})"
        return self._hints.get(value, "")


def _touched_kinds(filters: Sequence[Filters], columns: dict[str, _Column], example: np.ndarray) -> sparse.csr_array:
    """Each project starts from the kinds that its narrowest filter lets through, and its others thin those out."""
    projects, kinds = len(filters), len(example)
    codes = [np.zeros(kinds, np.int64), *(column.codes[example] for column in columns.values())]
    wanted = [sparse.csr_array(np.ones((projects, 1), bool))]
    wanted += [_wanted_values(filters, name, column) for name, column in columns.items()]
    is_filtered = np.array([[True, *(name in where for name in columns)] for where in filters]).T
    having = [
        sparse.csr_array((np.ones(kinds, bool), (code, np.arange(kinds))), (values.shape[1], kinds))
        for code, values in zip(codes, wanted, strict=True)
    ]
    counts = np.array([values @ np.diff(has.indptr) for values, has in zip(wanted, having, strict=True)])
    narrowest = np.where(is_filtered, counts, kinds + 1).argmin(axis=0)
    found = [np.zeros((2, 0), np.int32)]
    for start in np.unique(narrowest):
        own = np.flatnonzero(narrowest == start)
        for batch in batches(counts[start, own], _PAIRS_AT_ONCE):
            rows, kind = (wanted[start][own[batch]] @ having[start]).nonzero()
            pairs = np.array([own[batch][rows], kind], np.int32)
            for other in range(1, len(codes)):
                tested = np.flatnonzero(is_filtered[other, pairs[0]] & (other != start))
                if len(tested):
                    passes = wanted[other][pairs[0, tested], codes[other][pairs[1, tested]]]
                    pairs = np.delete(pairs, tested[~passes], axis=1)
            found.append(pairs)
    project, kind = np.concatenate(found, axis=1)
    return sparse.csr_array((np.ones(len(project), bool), (project, kind)), (projects, kinds))


def _wanted_values(filters: Sequence[Filters], name: str, column: _Column) -> sparse.csr_array:
    pairs = {
        (project, code)
        for project, where in enumerate(filters)
        for value in where.get(name, ())
        if (code := column.codes_by_value.get(folded(value))) is not None
    }
    project, value = np.array(sorted(pairs), np.int64).reshape(-1, 2).T
    return sparse.csr_array((np.ones(len(project), bool), (project, value)), (len(filters), len(column.codes_by_value)))


def _note(where: Filters, columns: dict[str, _Column], matches_some: bool) -> str | None:
    unknown = [
        f'{name} "{value}"{columns[name].hint(value)}'
        for name, values in where.items()
        for value in values
        if folded(value) not in columns[name].codes_by_value
    ]
    if unknown:
        more = f", nor {len(unknown) - 5} more of its values" if len(unknown) > 5 else ""
        return f"No outage has {' or '.join(unknown[:5])}{more}."
    return None if matches_some else f"Each filter matches some outages, but none has {describe(where)}."
