"""The setting `projects`: the candidates, with their costs, levers and filters."""

import json
import re
from pathlib import Path
from typing import Any

import pyarrow as pa

from grid_resilience.errors import InputError
from grid_resilience.readers.project_sheet import ProjectRow, read_project_rows
from grid_resilience.readers.sheet import Sheet
from grid_resilience.settings.plan import MAX_MONEY
from grid_resilience.tables import BOOLEAN, INTEGER, NUMBER, TEXT, to_table

LEVERS = ("harden_percent", "fewer_customers_percent", "shorter_percent")
MAX_LIFETIME_YEARS = 200

_NUMBERS = ("cost", "annual_cost", "lifetime_years", *LEVERS)
_SCHEMA = pa.schema(
    {
        "project": TEXT,
        **dict.fromkeys(_NUMBERS, NUMBER),
        "choose_one_of": TEXT,
        "is_required": BOOLEAN,
        "filters": TEXT,
        "other_headers": TEXT,
        "source_file": TEXT,
        "source_line": INTEGER,
    }
)
_SYNONYMS = {
    "project": ("project name", "project id", "name"),
    "cost": ("capital cost", "project cost", "estimated cost", "capex"),
    "annual_cost": ("yearly cost", "annual o&m", "o&m", "opex"),
    "lifetime_years": ("lifetime", "life", "life years", "useful life", "service life"),
    "required": ("mandatory", "is_required"),
} | {lever: (lever.removesuffix("_percent"), lever.replace("percent", "pct")) for lever in LEVERS}

_BLANKS = {"", "-", "\u2013", "\u2014", "n/a", "na", "none", "null"}
_YES, _NO = {"yes", "y", "true", "t", "1", "x", "required", "\u2713", "\u2714"}, {"no", "n", "false", "f", "0"}
_SCALES = {
    "k": 1e3,
    "thousand": 1e3,
    "m": 1e6,
    "mm": 1e6,
    "mn": 1e6,
    "million": 1e6,
    "b": 1e9,
    "bn": 1e9,
    "billion": 1e9,
}
_CURRENCY = re.compile(r"[a-z]{0,2}\$|[€£¥]|usd|cad|eur|gbp|aud")
_SPACING = re.compile(r"[\s'\u2019]")
_UNITS = {"lifetime_years": r"(years?|yrs?|y)$"} | dict.fromkeys(LEVERS, r"(%|percent)$")
_WRITTEN = re.compile(rf"([\d.,]*\d[.,]?)(e[+-]?\d{{1,2}})?({'|'.join(_SCALES)})?")
_EXAMPLES = {"lifetime_years": "a number of years, such as 30"} | dict.fromkeys(LEVERS, "a percentage, such as 40")


def read_projects(source: str | Sheet | None) -> pa.Table:
    """One row for each project. `filters` and `other_headers` are JSON."""
    if not source:
        return _SCHEMA.empty_table()
    rows = read_project_rows(
        Path(source) if isinstance(source, str) else source,
        "projects",
        ("project", "cost", "lifetime_years"),
        ("annual_cost", *LEVERS, "choose_one_of", "required"),
        _SYNONYMS,
    )
    decimal_mark = _decimal_mark(rows)
    projects = [_project(row, decimal_mark) for row in rows]
    _refuse_fractions(rows, projects)
    _refuse_repeats(rows, projects)
    return to_table(projects, _SCHEMA)


def _project(row: ProjectRow, decimal_mark: str) -> dict[str, Any]:
    name, group, required = row.cells["project"], row.cells["choose_one_of"], row.cells["required"].lower()
    if not name:
        raise InputError(f"{row.place}: the project has no name. Give it one, or delete the row.")
    numbers = {column: _number(row, column, decimal_mark) for column in _NUMBERS}
    if not 0 < numbers["lifetime_years"] <= MAX_LIFETIME_YEARS:
        raise _bad(row, "lifetime_years", f"Write a number of years above 0 and up to {MAX_LIFETIME_YEARS}.")
    for column in ("cost", "annual_cost", *LEVERS):
        if numbers[column] > (most := 100 if column in LEVERS else MAX_MONEY):
            raise _bad(row, column, f"Write a number from 0 to {most:g}.")
    if not any(numbers[lever] for lever in LEVERS):
        raise InputError(f'{row.place}: "{name}" changes nothing. Give it one of {", ".join(LEVERS)}.')
    if required not in _YES | _NO | _BLANKS:
        raise _bad(row, "required", "Write yes or no.")
    return numbers | {
        "project": name,
        "choose_one_of": None if group.lower() in _BLANKS else " ".join(group.split()),
        "is_required": required in _YES,
        "filters": json.dumps(row.where, ensure_ascii=False),
        "other_headers": json.dumps(row.other_headers, ensure_ascii=False),
        "source_file": row.sheet,
        "source_line": row.line,
    }


def _bare(row: ProjectRow, column: str) -> str:
    """The cell without its spaces, currency and unit."""
    return re.sub(_UNITS.get(column, _CURRENCY), "", _SPACING.sub("", row.cells[column].lower()))


def _decimal_mark(rows: list[ProjectRow]) -> str:
    """How to read 1.200 and 1,200: as the sheet's other numbers are written, and otherwise as in English."""
    numbers = [match[1] for row in rows for column in _NUMBERS if (match := _WRITTEN.fullmatch(_bare(row, column)))]
    marks = {_own_decimal_mark(number) for number in numbers} - {None}
    return "," if marks == {","} else "."


def _own_decimal_mark(digits: str) -> str | None:
    marks = re.findall(r"[.,]", digits)
    if not marks or re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits):
        return None
    return marks[-1] if marks.count(marks[-1]) == 1 else {".": ",", ",": "."}[marks[-1]]


def _number(row: ProjectRow, column: str, decimal_mark: str) -> float:
    text, is_money = _bare(row, column), column not in _UNITS
    if text in _BLANKS and column not in ("cost", "lifetime_years"):
        return 0.0
    remedy = f"Write {_EXAMPLES.get(column, 'an amount, such as 1200000 or 1.2M')}, with no minus sign."
    match = _WRITTEN.fullmatch(text)
    if not match or (match[3] and not is_money):
        raise _bad(row, column, remedy)
    scale = _SCALES[match[3]] if match[3] else _header_scale(row.headers[column]) if is_money else 1
    mark = _own_decimal_mark(match[1]) or decimal_mark
    thousands = "," if mark == "." else "."
    if not re.fullmatch(rf"(\d{{1,3}}([{thousands}]\d{{2,3}})*[{thousands}]\d{{3}}|\d*)([{mark}]\d*)?", match[1]):
        raise _bad(row, column, remedy)
    if is_money and scale == 1 and mark == "." and re.fullmatch(r"[1-9]\d{0,2}\.\d{2}0", text):
        raise _bad(row, column, "The point could mark decimals or thousands: write the amount without it.")
    return float(f"{float(match[1].replace(thousands, '').replace(mark, '.') + (match[2] or '')) * scale:.15g}")


def _header_scale(header: str) -> float:
    """A million for "Cost ($M)", and a thousand for "Cost ($000s)"."""
    unit = _CURRENCY.sub(" ", "".join(re.findall(r"[(\[].*", header.lower())))
    words = (word.removesuffix("s") for word in re.findall(r"[a-z]+|\b000s?\b", unit))
    return next((scale for word in words if (scale := (_SCALES | {"000": 1e3}).get(word))), 1)


def _bad(row: ProjectRow, column: str, remedy: str) -> InputError:
    cell = f'"{row.cells[column]}"' if row.cells[column] else "blank"
    return InputError(f'{row.place}: {column} of "{row.cells["project"]}" is {cell}. {remedy}')


def _refuse_fractions(rows: list[ProjectRow], projects: list[dict[str, Any]]) -> None:
    """0.4 stands for 0.4% only where some plain number above 1 shows that the sheet counts in percent."""
    plain = [
        (row, lever, project[lever])
        for row, project in zip(rows, projects, strict=True)
        for lever in LEVERS
        if project[lever] and "%" not in row.cells[lever]
    ]
    counts_in_percent = any(value > 1 for _, _, value in plain)
    for row, lever, value in plain:
        if value < 1 and (row.hides_percentages or not counts_in_percent):
            raise _bad(
                row, lever, f"Write {100 * value:g} for {100 * value:g}%, or the text {value:g}% if it is that small."
            )


def _refuse_repeats(rows: list[ProjectRow], projects: list[dict[str, Any]]) -> None:
    named: dict[str, ProjectRow] = {}
    required: dict[str, ProjectRow] = {}
    for row, project in zip(rows, projects, strict=True):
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
