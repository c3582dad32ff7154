"""Rows that depend on those above them: a table that goes on under another header, or under cells left blank."""

import re
from collections.abc import Iterator

from grid_resilience.errors import InputError
from grid_resilience.readers.outages.layout import Layout, tidy
from grid_resilience.readers.outages.roles import assign_roles
from grid_resilience.readers.sheet import Row
from grid_resilience.readers.small_table import header_key
from grid_resilience.readers.typed_sheets import Worksheet
from grid_resilience.settings.extract import Role

_DIGIT = re.compile(r"\d")
_OF_THE_OUTAGE = ("id", "start", "cause", "circuit", "planned", "status", "latitude", "longitude", "location")

# For each column of the first header, where it lies under the current one.
Order = list[int | None]


def table_rows(first: Layout, given: dict[Role, list[str]]) -> Iterator[Row]:
    """The rows below the header, with their cells in its order. Files that were joined repeat it, or reword it."""
    sheet, start = first.sheet, first.roles.positions["start"][0]
    order: Order | None = None
    width = len(first.headers)
    above: list[str] = []
    for line, cells in sheet.rows(first.header_line) if isinstance(sheet, Worksheet) else sheet.rows():
        if line <= first.header_line:
            continue
        row = _in_order(cells, order) if order and len(cells) == width else cells
        if len(row) <= start or not (row[start][:1].isdigit() or _DIGIT.search(row[start])):
            if found := _order_under(cells, first, given, f"{sheet.name}, line {line}"):
                order, width = None if found == list(range(len(cells))) else found, len(cells)
                row = cells if order is None and cells[start] == first.headers[start] else list(first.headers)
            else:
                row = _with_outage_above(row, above, first)
        yield line, row
        above = row


def _in_order(cells: list[str], order: Order) -> list[str]:
    return ["" if position is None else cells[position] for position in order]


def _with_outage_above(row: list[str], above: list[str], layout: Layout) -> list[str]:
    """Reports of stages may print the id and the start only on an outage's first row."""
    roles = layout.roles.positions
    is_staged = "stage" in roles or layout.counts_are == "restored"
    if not (is_staged and "id" in roles and "restore" in roles and len(row) == len(above) >= len(layout.headers)):
        return row
    if any(row[at].strip() for at in roles["id"] + roles["start"]) or not _DIGIT.search(row[roles["restore"][-1]]):
        return row
    shared = {at for role in _OF_THE_OUTAGE for at in roles.get(role, [])}
    return [above[at] if at in shared and not cell.strip() else cell for at, cell in enumerate(row)]


def _order_under(cells: list[str], first: Layout, given: dict[Role, list[str]], place: str) -> Order | None:
    """None unless the row is a header."""
    keys = [header_key(header) for header in first.headers]
    if any(cell[:1].isdigit() and header_key(cell) not in keys for cell in cells):
        return None
    found = [header_key(cell) for cell in cells]
    if [key for key in found if key] == [key for key in keys if key]:
        return list(range(len(cells)))
    if sorted(found) == sorted(keys):
        return [found.index(key) for key in keys]
    headers = tidy(cells)
    named = first.known.candidates(headers).keys()
    shares_most_names = len(set(found) & set(keys) - {""}) > max(2, len(keys) / 2)
    if not (shares_most_names or ("start" in named and named & {"restore", "duration"})):
        return None
    second = Layout(first.sheet, 0, headers, assign_roles(headers, [], given, first.known), [], first.known)
    if not (order := _order_by_role(first, second, keys, found)):
        raise InputError(f"{place}: a second table begins here, with other columns. Save each table as its own file.")
    return order


def _order_by_role(first: Layout, second: Layout, keys: list[str], found: list[str]) -> Order | None:
    """None unless both headers have the same roles, in the same units and on the same clock."""
    ours, theirs = first.roles.positions, second.roles.positions
    if second.roles.open_choices or theirs.keys() - ours.keys() or first.meaning != second.meaning:
        return None
    order: Order = [found.index(key) if key and key in found else None for key in keys]
    for role, positions in ours.items():
        if len(theirs.get(role, [])) == len(positions):
            for position, other in zip(positions, theirs[role], strict=True):
                order[position] = other
        elif any(order[position] is None for position in positions):
            return None
    if len(found) == len(keys):
        return [at if other is None and at not in order else other for at, other in enumerate(order)]
    return order
