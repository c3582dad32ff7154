"""Where the inventory and the outages do not meet, and the columns that play no part."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from grid_resilience.analysis.rerun.filters import folded
from grid_resilience.readers.small_table import header_key

_NAMED = 5


def sheet_findings(
    sheet: pd.DataFrame, columns: Mapping[str, pd.Categorical], customer_hours: np.ndarray, limited: set[str]
) -> Iterator[dict[str, Any]]:
    """Rows for `findings`. `columns` are the outages', and `limited` has those that plan_limits name."""
    used = {*limited, *sheet.cost_per.dropna()}
    for inventory in map(json.loads, sheet.inventory.dropna()):
        used |= {inventory["header"], *inventory["filtered"]}
        yield from _of_inventory(inventory, columns[inventory["column"]], customer_hours)
    headers = dict.fromkeys(header for cells in (*sheet.other_cells, *sheet.unit_cells) for header in cells)
    if unused := [header for header in headers if header_key(header) not in set(map(header_key, used))]:
        yield _finding("unused_columns", len(unused), "columns", f"The plan does not use {', '.join(unused)}.")


def _of_inventory(inventory: dict[str, Any], column: pd.Categorical, hours: np.ndarray) -> Iterator[dict[str, Any]]:
    units, names = inventory["units"], column.categories.map(folded)
    having = set(names)
    faults = {
        "units_without_outages": ("have no outage", [unit for unit in units if folded(unit) not in having]),
        "units_listed_twice": ("are listed more than once, and count once", inventory["repeated"]),
        "units_without_quantity": ("are blank in a column of cost_per, and get no such candidate", inventory["blank"]),
    }
    for code, (fault, found) in faults.items():
        if found:
            sentence = f"Of the inventory's {len(units):,} units, {len(found):,} {fault}: {_some(found)}."
            yield _finding(code, len(found), "units", sentence)
    is_lacking = ~names.isin([folded(unit) for unit in units])
    if outages := is_lacking[column.codes].sum():
        lost = pd.Series(np.bincount(column.codes, hours, len(names)), column.categories)[is_lacking]
        worst = [name or "(blank)" for name in lost.sort_index().sort_values(ascending=False, kind="stable").index]
        sentence = (
            f"The inventory lacks the {inventory['column']} of {outages:,} of the outages, with "
            f"{lost.sum() / (hours.sum() or 1):.1%} of all customer hours: {_some(worst)}."
        )
        yield _finding("outages_outside_inventory", outages, "outages", sentence)


def _finding(code: str, figure: int, unit: str, sentence: str) -> dict[str, Any]:
    return {"code": code, "figure": float(figure), "unit": unit, "sentence": sentence}


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:_NAMED]) + (f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else "")
