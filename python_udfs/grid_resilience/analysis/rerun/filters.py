"""The outages that a scenario's `where` picks. Case and spare spaces do not matter."""

from collections.abc import Mapping
from typing import NamedTuple
from unicodedata import normalize

import numpy as np
import pandas as pd

from grid_resilience.errors import SettingsError
from grid_resilience.settings.hints import nearest_hint
from grid_resilience.settings.scenarios import STANDARD_COLUMNS, Scenario

_EXAMPLES = 8


class Filterable(NamedTuple):
    """The columns that filters name, with a row for each outage and "" for no value."""

    outages: int
    columns: Mapping[str, pd.Categorical]
    headers: list[str]  # of the extract, for messages


def match(scenario: Scenario, filterable: Filterable) -> tuple[np.ndarray, str | None]:
    """Which outages match, and a note on any value that none has."""
    matches, unused = np.ones(filterable.outages, bool), []
    for name, values in scenario.where.items():
        column = filterable.columns[name]
        known = column.categories.map(folded)
        is_wanted = known.isin([folded(value) for value in values])
        if not is_wanted.any():
            raise SettingsError(f'The scenario "{scenario.name}" matches no outage: {_why(name, values, filterable)}')
        matches &= is_wanted[column.codes]
        unused += [f'{name} "{value}"' for value in values if folded(value) not in known]
    if not matches.any():
        raise SettingsError(
            f'The scenario "{scenario.name}" matches no outage: each part of its where matches some, but none has '
            f"{describe(scenario)}. Widen the filter."
        )
    return matches, f"No outage has {', '.join(unused)}: check the spelling." if unused else None


def describe(scenario: Scenario) -> str | None:
    return " and ".join(f"{name} = {' or '.join(values)}" for name, values in scenario.where.items()) or None


def _why(name: str, values: list[str], filterable: Filterable) -> str:
    counts = filterable.columns[name].value_counts().drop("", errors="ignore")
    if counts.empty:
        if name in STANDARD_COLUMNS or folded(name) in map(folded, filterable.headers):
            return f"no outage has any {name}. Filter on another column, or name its header in columns."
        names = dict.fromkeys([*STANDARD_COLUMNS, *filterable.headers])
        return f'there is no column "{name}".{nearest_hint(name, names)} The columns are {", ".join(names)}.'
    commonest = sorted(counts.index, key=lambda value: (-counts[value], value))
    containing = [value for value in commonest if folded(values[0]) in folded(value)]
    hint = f" These contain it: {_quoted(containing)}." if containing else nearest_hint(values[0], commonest[:1000])
    return f"none has {name} {_quoted(values)}.{hint} Give whole values; the commonest are {_quoted(commonest)}."


def _quoted(values: list[str]) -> str:
    return ", ".join(f'"{value}"' for value in values[:_EXAMPLES])


def folded(text: str) -> str:
    return " ".join(normalize("NFC", text).split()).casefold()
