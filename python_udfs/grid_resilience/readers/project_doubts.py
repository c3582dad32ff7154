"""What in a projects sheet could be read in two ways. int_gridres__money_doubts passes each on to the gate."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from grid_resilience.readers.project_numbers import BLANKS, MONEY, Unit, header_unit, is_number
from grid_resilience.readers.project_sheet import ProjectRow
from grid_resilience.readers.small_table import header_key

_IDENTIFIER = re.compile(r"(\b(id|no|nr|number|code)|#)\.?$", re.IGNORECASE)
_SCALE_IN_TITLE = re.compile(
    r"thousands|millions|[$€£] ?['\u2019]?(1,?)?000s?\b(?![,.]\d)|[$€£] ?(k|mm?)\b", re.IGNORECASE
)
_CURRENCIES = (r"\$|usd|cad|aud", "€|eur", "£|gbp", "¥")


class Doubt(NamedTuple):
    check_name: str
    seen: str
    reading_taken: str
    to_keep: str
    to_change: str


def lever_doubts(rows: list[ProjectRow], projects: list[dict[str, Any]], levers: Sequence[str]) -> Iterator[Doubt]:
    """0.4 may stand for 40%. So may 1 for 100%, unless its column has a larger number."""
    for lever in levers:
        plain = [
            (row, project[lever])
            for row, project in zip(rows, projects, strict=True)
            if project[lever] and not re.search("%|percent", row.cells[lever])
        ]
        has_larger = any(value > 1 for _, value in plain)
        if small := [(row, value) for row, value in plain if value < 1 or (value == 1 and not has_larger)]:
            row, value = small[0]
            more = f", and {len(small) - 1:,} more in that column are 1 or less" if len(small) > 1 else ""
            likewise = ", and the others likewise" if more else ""
            yield Doubt(
                "lever_fractions",
                f'{row.place}: {lever} of "{row.cells["project"]}" is {row.cells[lever]}{more}.',
                f"{value:g}%",
                f"write the text {value:g}%{likewise}",
                f"write {100 * value:g} for {100 * value:g}%{likewise}",
            )


def column_doubts(rows: list[ProjectRow], limited: set[str]) -> Iterator[Doubt]:
    """A column of numbers that nothing uses. `limited` has those that plan_limits name."""
    used = set(map(header_key, limited))
    for header in dict.fromkeys(header for row in rows for header in row.others if header_key(header) not in used):
        filled = [row for row in rows if row.others.get(header, "").lower() not in BLANKS]
        numbers = [row for row in filled if is_number(row.others[header])]
        if 2 * len(numbers) >= len(filled) > 0 and not _IDENTIFIER.search(header.replace("_", " ")):
            yield Doubt(
                "unused_numbers",
                f'{numbers[0].place}: nothing uses the column "{header}", which holds numbers such as '
                f"{numbers[0].others[header]}.",
                "numbers that play no part",
                "delete the column",
                "call it annual_cost if it is a yearly cost, or earliest_year if it is the first year in which a "
                "project can be built; add it to cost if it is a part of that; or name it in plan_limits",
            )


def unit_doubts(rows: list[ProjectRow], costs: list[float]) -> Iterator[Doubt]:
    """Costs that may not all be in plain units of one currency."""
    for row in {row.sheet: row for row in rows}.values():
        unit = header_unit(row.headers["cost"], MONEY) or Unit(1, None)
        if (scale := _SCALE_IN_TITLE.search(row.title)) and unit.scale == 1:
            seen = f'{row.sheet}: the title says "{scale[0]}", and the header "{row.headers["cost"]}" does not.'
            to_change = "add the unit to the header of each cost, as in cost ($000s) or cost ($M)"
            yield Doubt("money_units", seen, "plain amounts", "take the unit out of the title", to_change)
    signed = ([row for row in rows if re.search(sign, row.cells["cost"].lower())] for sign in _CURRENCIES)
    if len(firsts := [each[0] for each in signed if each]) > 1:
        seen = f"{firsts[0].place} has {firsts[0].cells['cost']}, and line {firsts[1].line} {firsts[1].cells['cost']}."
        yield Doubt(
            "money_units", seen, "one currency", "write one sign", "convert them to the currency of your prices"
        )
    pairs = zip(rows, costs, strict=True)
    paid = sorted(
        (cost, row.line, row.place) for row, cost in pairs if cost and row.cells["cost_per"].lower() in BLANKS
    )
    if paid and paid[0][0] < min(1000, paid[-1][0] / 10_000):
        seen = f"{paid[0][2]}: the cost is {paid[0][0]:g}, and on line {paid[-1][1]} it is {paid[-1][0]:,.12g}."
        to_change = "write each cost in full, or with its k or M"
        yield Doubt("money_units", seen, "plain amounts", "write 0 for a cost so small", to_change)


def total_doubts(rows: list[ProjectRow], costs: list[float | None], levers: Sequence[str]) -> Iterator[Doubt]:
    """A total is left out. It should add up the projects since the last total, or all of them."""
    of_projects = [0.0 if row.is_total else cost or 0.0 for row, cost in zip(rows, costs, strict=True)]
    ends = [-1, *(index for index, row in enumerate(rows) if row.is_total), len(rows)]
    for index in ends[1:-1]:
        row, cost = rows[index], costs[index]
        sums = [sum(of_projects[min(end + 1, index) : max(end, index)]) for end in ends if end != index]
        name = f'{row.place}: the row "{row.cells["project"] or "Total"}" was left out as a total, but'
        if row.cells["lifetime_years"] and any(row.cells[lever] for lever in levers):
            seen, remedy = f"{name} has a lifetime and a lever.", "give the project another name"
        elif cost and not any(abs(cost - each) <= 0.01 * cost for each in [*sums, sum(of_projects)]):
            seen = f"{name} its cost is {cost:,.12g}, and the projects' add up to {sum(of_projects):,.12g}."
            remedy = "add the project that is missing, or mend the cost that is mistyped"
        else:
            continue
        yield Doubt("project_totals", seen, "a total", "delete the row", remedy)
