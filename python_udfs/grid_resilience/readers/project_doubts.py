"""What in a projects sheet could be read in two ways. int_gridres__money_doubts passes each on to the gate."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from grid_resilience.readers.project_numbers import BLANKS, is_number
from grid_resilience.readers.project_sheet import ProjectRow

_IDENTIFIER = re.compile(r"(\b(id|no|nr|number|code)|#)\.?$", re.IGNORECASE)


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


def column_doubts(rows: list[ProjectRow]) -> Iterator[Doubt]:
    """A column of numbers that nothing uses."""
    for header in dict.fromkeys(header for row in rows for header in row.others):
        filled = [row for row in rows if row.others.get(header, "").lower() not in BLANKS]
        numbers = [row for row in filled if is_number(row.others[header])]
        if 2 * len(numbers) >= len(filled) > 0 and not _IDENTIFIER.search(header.replace("_", " ")):
            yield Doubt(
                "unused_numbers",
                f'{numbers[0].place}: nothing uses the column "{header}", which holds numbers such as '
                f"{numbers[0].others[header]}.",
                "numbers that play no part",
                "delete the column",
                "call it annual_cost if it is a yearly cost, or add it to cost if it is a part of that",
            )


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
