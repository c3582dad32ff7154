"""The setting `projects`: the candidates, with their costs, levers and filters."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import pyarrow as pa

from grid_resilience.errors import InputError
from grid_resilience.readers import project_numbers as written
from grid_resilience.readers.inventory import Inventory
from grid_resilience.readers.project_doubts import column_doubts, lever_doubts, total_doubts, unit_doubts
from grid_resilience.readers.project_numbers import BLANKS, MONEY, PERCENT, YEARS, NumberError, Unit
from grid_resilience.readers.project_sheet import ProjectRow, read_project_rows
from grid_resilience.readers.sheet import Sheet
from grid_resilience.settings.plan import FIRST_YEAR, LAST_YEAR, MAX_MONEY
from grid_resilience.tables import BOOLEAN, INTEGER, NUMBER, TEXT, to_table

LEVERS = ("harden_percent", "fewer_customers_percent", "shorter_percent")
MAX_LIFETIME_YEARS, MAX_CANDIDATES = 200, 1_000_000

_NUMBERS = {"cost": MONEY, "annual_cost": MONEY, "lifetime_years": YEARS} | dict.fromkeys(LEVERS, PERCENT)
_JSON = ("filters", "other_cells", "unit_cells", "doubts", "inventory")
_SCHEMA = pa.schema(
    {
        "project": TEXT,
        **dict.fromkeys(_NUMBERS, NUMBER),
        "choose_one_of": TEXT,
        "is_required": BOOLEAN,
        "earliest_year": INTEGER,
        **dict.fromkeys(("treatment", "cost_per", "unit"), TEXT),
        "quantity": NUMBER,
        **dict.fromkeys(_JSON, TEXT),
        "price_year": INTEGER,
        "source_file": TEXT,
        "source_line": INTEGER,
    }
)
_SYNONYMS = {
    "project": ("project name", "project id", "name"),
    "cost": ("capital cost", "project cost", "estimated cost", "capex"),
    "annual_cost": ("yearly cost", "annual o&m", "o&m", "opex"),
    "lifetime_years": ("lifetime", "life", "life years", "useful life", "service life"),
    "earliest_year": ("earliest start year", "earliest build year", "not before"),
    "required": ("mandatory", "is_required"),
} | {lever: (lever.removesuffix("_percent"), lever.replace("percent", "pct")) for lever in LEVERS}

_YES, _NO = {"yes", "y", "true", "t", "1", "x", "required", "\u2713", "\u2714"}, {"no", "n", "false", "f", "0"}


def read_projects(
    source: str | Sheet | None, inventory: Inventory | None = None, limited: set[str] | None = None
) -> pa.Table:
    """One row for each candidate. `limited` has the columns that plan_limits name."""
    if not source:
        return _SCHEMA.empty_table()
    all_rows = read_project_rows(
        Path(source) if isinstance(source, str) else source,
        "projects",
        ("project", "cost", "lifetime_years"),
        ("annual_cost", *LEVERS, "choose_one_of", "required", "cost_per", "earliest_year"),
        _SYNONYMS,
    )
    rows = [row for row in all_rows if not row.is_total]
    mark = written.decimal_mark(row.cells[column] for row in all_rows for column in _NUMBERS)
    projects = [_project(row, mark) for row in rows]
    pairs = list(_candidates(rows, projects, inventory))
    _refuse_repeats(pairs)
    doubts = [
        *lever_doubts(rows, projects, LEVERS),
        *column_doubts(rows, limited or set()),
        *unit_doubts(rows, [project["cost"] for project in projects]),
        *total_doubts(all_rows, [_cost_if_any(row, mark) for row in all_rows], LEVERS),
        *(inventory.doubts if inventory else ()),
    ]
    candidates = [candidate for _, candidate in pairs]
    candidates[0]["doubts"] = [doubt._asdict() for doubt in doubts]
    if inventory:
        filtered = sorted({name for row in rows for name in row.where})
        summary = inventory.summary({each["cost_per"] for each in candidates if "cost_per" in each})
        candidates[0]["inventory"] = summary | {"filtered": filtered}
    for each in candidates:
        each |= {name: json.dumps(each[name], ensure_ascii=False) for name in _JSON if name in each}
    return to_table(candidates, _SCHEMA)


def _candidates(
    rows: list[ProjectRow], projects: list[dict[str, Any]], inventory: Inventory | None
) -> Iterator[tuple[ProjectRow, dict[str, Any]]]:
    """A row with `cost_per` stands for one on each unit of the inventory."""
    treatments = sum(row.cells["cost_per"].lower() not in BLANKS for row in rows)
    if inventory and not treatments:
        raise InputError(
            f"{rows[0].sheet}: no row has cost_per, so nothing uses the inventory. In a column cost_per, name the "
            "inventory's column that each cost is for one of. Or remove the setting inventory."
        )
    if inventory and treatments * len(inventory.units) > MAX_CANDIDATES:
        raise InputError(
            f"{rows[0].sheet}: on {inventory.name} it makes over {MAX_CANDIDATES:,} candidates. List fewer."
        )
    for row, project in zip(rows, projects, strict=True):
        if row.cells["cost_per"].lower() in BLANKS:
            yield row, project
        elif not inventory:
            raise _bad(row, "cost_per", "Set inventory to a table of your circuits that has this column.")
        elif candidates := list(inventory.candidates(row, project)):
            yield from ((row, candidate) for candidate in candidates)
        else:
            raise _bad(
                row, "cost_per", f"No unit of {inventory.name} both has some and passes the row's filters. Mend either."
            )


def _project(row: ProjectRow, mark: str) -> dict[str, Any]:
    name, group, required = row.cells["project"], row.cells["choose_one_of"], row.cells["required"].lower()
    if not name:
        raise InputError(f"{row.place}: the project has no name. Give it one, or delete the row.")
    numbers = {column: _number(row, column, mark) for column in _NUMBERS}
    if not 0 < numbers["lifetime_years"] <= MAX_LIFETIME_YEARS:
        raise _bad(row, "lifetime_years", f"Write a number of years above 0 and up to {MAX_LIFETIME_YEARS}.")
    for column in ("cost", "annual_cost", *LEVERS):
        if numbers[column] > (most := 100 if column in LEVERS else MAX_MONEY):
            raise _bad(row, column, f"Write a number from 0 to {most:g}.")
    if not any(numbers[lever] for lever in LEVERS):
        raise InputError(f'{row.place}: "{name}" changes nothing. Give it one of {", ".join(LEVERS)}.')
    if required not in _YES | _NO | BLANKS:
        raise _bad(row, "required", "Write yes or no.")
    year = re.fullmatch(r"(?:fy ?)?(\d{4})(?:\.0+)?", row.cells["earliest_year"].lower())
    if not (FIRST_YEAR <= int(year[1]) <= LAST_YEAR if year else row.cells["earliest_year"].lower() in BLANKS):
        raise _bad(row, "earliest_year", "Write a year, such as 2028, or leave it blank.")
    return numbers | {
        "project": name,
        "treatment": name,
        "earliest_year": int(year[1]) if year else None,
        "choose_one_of": None if group.lower() in BLANKS else " ".join(group.split()),
        "is_required": required in _YES,
        "filters": row.where,
        "other_cells": row.others,
        "price_year": _unit(row, "cost").price_year,
        "source_file": row.sheet,
        "source_line": row.line,
    }


def _unit(row: ProjectRow, column: str) -> Unit:
    header = row.headers[column]
    if not (unit := written.header_unit(header, _NUMBERS[column], is_yearly=column == "annual_cost")):
        raise InputError(
            f'{row.sheet}: the unit of the column "{header}" is not understood. Call the column {column}, and write '
            f"in each cell {_NUMBERS[column]}."
            + " For a cost for each mile or other unit, also fill in cost_per."
            * bool(re.search(r"/|\bper\b", header))
        )
    return unit


def _number(row: ProjectRow, column: str, mark: str) -> float:
    if row.cells[column].lower().strip("$€£% ") in BLANKS and column not in ("cost", "lifetime_years"):
        return 0.0
    try:
        return written.read_number(row.cells[column], _NUMBERS[column], mark, _unit(row, column).scale)
    except NumberError as error:
        raise _bad(row, column, str(error)) from None


def _cost_if_any(row: ProjectRow, mark: str) -> float | None:
    with suppress(InputError):
        return _number(row, "cost", mark)
    return None


def _bad(row: ProjectRow, column: str, remedy: str) -> InputError:
    cell = f'"{row.cells[column]}"' if row.cells[column] else "blank"
    return InputError(f'{row.place}: {column} of "{row.cells["project"]}" is {cell}. {remedy}')


def _refuse_repeats(pairs: list[tuple[ProjectRow, dict[str, Any]]]) -> None:
    named: dict[str, ProjectRow] = {}
    required: dict[str, ProjectRow] = {}
    for row, project in pairs:
        if (first := named.setdefault(project["project"], row)) is not row:
            raise InputError(
                f'{row.place}: "{project["project"]}" is also the name at {first.place}. Rename one. '
                "For one project in several places, put them in one cell, between semicolons."
            )
        group = project["choose_one_of"]
        if group and project["is_required"] and (first := required.setdefault(group.casefold(), row)) is not row:
            raise InputError(
                f'{row.place}: "{project["project"]}" and "{first.cells["project"]}" are both required, but '
                f'choose_one_of "{group}" allows only one. Change either.'
            )
