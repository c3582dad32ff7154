"""Reads each of plan_limits off the candidates' columns."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from grid_resilience.analysis.plan.matching import describe
from grid_resilience.analysis.plan.rules import Tally
from grid_resilience.errors import InputError, SettingsError
from grid_resilience.readers import project_numbers as written
from grid_resilience.readers.projects import LEVERS
from grid_resilience.readers.small_table import header_key
from grid_resilience.settings.hints import nearest_hint
from grid_resilience.settings.plan import PlanLimit

_NUMBERS = ("cost", "annual_cost", "lifetime_years", "quantity", *LEVERS)
_TEXTS = ("project", "treatment", "unit", "choose_one_of")
_EXAMPLES = 8


def tally_limits(sheet: pd.DataFrame, limits: Sequence[PlanLimit]) -> list[Tally]:
    """`sheet` is from `inputs.read_sheet`."""
    columns = _columns(sheet) if limits else {}
    return [_tally(limit, sheet, columns) for limit in limits]


def _columns(sheet: pd.DataFrame) -> dict[str, list[str]]:
    """As text, by header_key. A project's own cell beats its unit's, and a filter of one value is a cell too."""
    columns: dict[str, list[str]] = {}
    for row, (filters, of_unit, others) in enumerate(sheet[["filters", "unit_cells", "other_cells"]].to_numpy()):
        places = {name: values[0] for name, values in filters.items() if len(values) == 1}
        for header, cell in (*places.items(), *of_unit.items(), *others.items()):
            if (key := header_key(header)) not in columns:
                columns[key] = [""] * len(sheet)
            columns[key][row] = cell or columns[key][row]
    own = {name: sheet[name].fillna("").tolist() for name in _TEXTS if header_key(name) not in columns}
    own |= {name: [f"{value:.6f}" for value in sheet[name].fillna(0)] for name in _NUMBERS}
    return columns | {header_key(name): cells for name, cells in own.items()}


def _tally(limit: PlanLimit, sheet: pd.DataFrame, columns: dict[str, list[str]]) -> Tally:
    def column(name: str) -> list[str]:
        if header_key(name) not in columns:
            known = dict.fromkeys(
                [*_TEXTS, *_NUMBERS, *(h for cells in (*sheet.unit_cells, *sheet.other_cells) for h in cells)]
            )
            raise SettingsError(
                f'The limit "{limit.name}" names "{name}", which is no column of the candidates.'
                f"{nearest_hint(name, known)} They have {', '.join(known)}."
            )
        return columns[header_key(name)]

    is_counted = np.ones(len(sheet), bool)
    for name, values in limit.where.items():
        keys = {cell: written.as_key(cell) for cell in sorted(set(column(name)))}
        if absent := [value for value in values if written.as_key(value) not in keys.values()]:
            examples = ", ".join(f'"{cell}"' for cell in list(keys)[:_EXAMPLES])
            raise SettingsError(
                f'The limit "{limit.name}" wants {name} "{absent[0]}", which no candidate has.'
                f"{nearest_hint(absent[0], keys)} They have such values as {examples}."
            )
        is_counted &= np.isin([keys[cell] for cell in column(name)], list(map(written.as_key, values)))
    if not is_counted.any():
        raise SettingsError(
            f'The limit "{limit.name}" counts no candidate: none has {describe(limit.where)}. Widen it.'
        )
    own = next((name for name in _NUMBERS if header_key(name) == header_key(limit.sum)), None)
    amounts = sheet[own].fillna(0).to_numpy(float) if own else _amounts(limit, sheet, column(limit.sum))
    return Tally(limit, amounts, is_counted)


def _amounts(limit: PlanLimit, sheet: pd.DataFrame, cells: list[str]) -> np.ndarray:
    """A blank is 0."""
    mark, found = written.decimal_mark(cells), {}
    for cell in dict.fromkeys(cells):
        try:
            found[cell] = 0 if cell.lower() in written.BLANKS else written.read_number(cell, written.QUANTITY, mark)
        except written.NumberError as error:
            project = sheet.iloc[cells.index(cell)]
            raise InputError(
                f'{project.place}: {limit.sum} of "{project.project}" is "{cell}", and the limit "{limit.name}" adds '
                f"that column up. {error}"
            ) from None
    return np.array([found[cell] for cell in cells], float)
