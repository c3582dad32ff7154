"""Where the table lies in a sheet, below any titles, and what its headers say."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby, islice
from pathlib import Path

from grid_resilience.errors import InputError
from grid_resilience.readers.outages.headers import UNITS, UTC_WORDS, KnownHeaders
from grid_resilience.readers.outages.roles import Roles, assign_roles, column_number
from grid_resilience.readers.sheet import Sheet
from grid_resilience.settings.extract import Role

_TITLE_ROWS = 100
_SAMPLE_ROWS = 100
_TIME_LIKE = re.compile(r"\d\d?:\d\d|^1\d{9}(\d{3})?$|^[34]\d{4}[.,]\d{4,}$")


@dataclass
class Layout:
    """`sample` is the first rows below the header, and `titles` the text above it."""

    sheet: Sheet
    header_line: int
    headers: list[str]
    roles: Roles
    sample: list[list[str]]
    known: KnownHeaders
    titles: str = ""

    @property
    def is_complete(self) -> bool:
        return not (self.roles.missing or self.roles.open_choices)

    @property
    def times_named(self) -> int:
        named = {*self.roles.positions, *self.roles.open_choices}
        return ("start" in named) + bool(named & {"restore", "duration"})

    @property
    def may_hold_outages(self) -> bool:
        """False for notes, legends and summaries, which can be skipped without losing a record."""
        timed = sum(len(row) > 2 and _has_time(row) for row in self.sample)
        return self.times_named == 2 or 2 * timed > len(self.sample)

    @property
    def usual_width(self) -> int:
        """More than the headers where every row ends with a separator."""
        width = len(self.headers)
        widths = (len(row) for row in self.sample if _has_time(row) and not "".join(row[width:]).strip())
        return min((found for found in widths if found >= width), default=width)

    @property
    def other_positions(self) -> list[int]:
        taken = {position for positions in self.roles.positions.values() for position in positions}
        return [position for position, header in enumerate(self.headers) if header and position not in taken]

    @property
    def unused_times(self) -> list[str]:
        return self.names([position for position in self.other_positions if _has_time(self.sample_of(position))])

    @property
    def duration_unit(self) -> str | None:
        units = {UNITS[word] for word in self.said("duration") if word in UNITS}
        return units.pop() if len(units) == 1 else None

    @property
    def planned_kind(self) -> str:
        """Yes means planned under "Planned", the opposite under "Forced", and nothing under "Outage Type"."""
        said = self.said("planned")
        if said & {"planned", "scheduled", "prearranged"}:
            return "flag"
        if said & {"unplanned", "unscheduled", "forced"}:
            return "inverse_flag"
        return "text" if "type" in said else "flag"

    def is_utc(self, role: str, given_zone: str | None = None) -> bool:
        """Start and restore share a clock, unless the header of one says local. A given zone beats a mere hint."""
        if self.said(role) & UTC_WORDS:
            return True
        is_hinted = (self.said("start") | self.said("restore")) & (UTC_WORDS | {"gmt"})
        return bool(is_hinted) and not given_zone and "local" not in self.said(role)

    def column_number(self, name: str) -> int | None:
        return column_number(name, {role: found[0] + 1 for role, found in self.roles.positions.items()}, self.headers)

    def names(self, positions: list[int]) -> list[str]:
        return [self.headers[position] for position in positions]

    def sample_of(self, position: int) -> list[str]:
        return [row[position].strip() for row in self.sample if len(row) > position]

    def fault(self, has_siblings: bool) -> InputError:
        """Why an incomplete layout cannot be read."""
        if not self.headers:
            return InputError(f"{self.sheet.name}: the file is empty. Export it again.")
        place = f"{self.sheet.name}, line {self.header_line}"
        if _has_time(self.headers) and not self.times_named:
            return InputError(f"{place}: the rows have no header above them. Add one that names start and restore.")
        causes, example = [], {}
        for role, positions in self.roles.open_choices.items():
            names = self.names(positions)
            if len(set(names)) < len(names):
                return InputError(f"{place}: {role} could be any of {listed(names)}. Give them different headers.")
            doubt = "" if len(names) > 1 else ", but that may be an estimate or a sum"
            causes.append(f"{role} could be {listed(names, ' or ')}{doubt}")
            example[role] = names[0] if doubt else "its header"
        if missing := [role for role in self.roles.missing if role not in example and "duration" not in example]:
            wanted = " or ".join(missing).replace("restore", "restore (or duration)")
            causes.append(f"no column was recognised for {wanted} among {listed(self.headers)}")
            example |= dict.fromkeys(missing, "its header")
        setting = ", ".join(f'{role}: "{name}"' for role, name in example.items())
        skip = " If this sheet holds no outages, list those that do in outage_sheets." if has_siblings else ""
        return InputError(f"{place}: {'; '.join(causes)}. Say which in gridres.yml: columns: {{{setting}}}.{skip}")

    def said(self, role: str) -> set[str]:
        """The words of the role's headers."""
        return set().union(*map(self.known.all_words, self.names(self.roles.positions.get(role, []))))


def listed(headers: list[str], separator: str = ", ") -> str:
    shown = separator.join(f'"{header[:60]}"' for header in headers[:40] if header)
    return shown + (", ..." if len(headers) > 40 else "")


def tidy(cells: list[str]) -> list[str]:
    return [" ".join(cell.split()) for cell in cells]


def sheet_layouts(
    sheets: Iterable[tuple[Path | None, Sheet]], given: dict[Role, list[str]], known: KnownHeaders
) -> Iterator[list[Layout]]:
    """The layouts of each file's sheets."""
    for _, in_file in groupby(sheets, key=lambda entry: entry[0]):
        yield [_find_layout(sheet, given, known) for _, sheet in in_file]


def _find_layout(sheet: Sheet, given: dict[Role, list[str]], known: KnownHeaders) -> Layout:
    """The row that names the most roles is the header. If it leaves the times open, the row above may complete it."""
    top = list(islice(sheet.rows(), _TITLE_ROWS + _SAMPLE_ROWS))

    def under(index: int, headers: list[str]) -> Layout:
        sample = [cells for _, cells in top[index + 1 : index + 1 + _SAMPLE_ROWS]]
        titles = " ".join(cell[:200] for _, cells in top[:index] for cell in cells[:20])
        return Layout(sheet, top[index][0], headers, assign_roles(headers, sample, given, known), sample, known, titles)

    layouts: list[Layout] = []
    for index, (_, cells) in enumerate(top[:_TITLE_ROWS]):
        # Once records follow a header, a later header must not win: the rows between would be lost as titles.
        if _is_record(cells) and any(one.times_named == 2 and _is_text(one.headers) for one in layouts):
            break
        layouts.append(under(index, tidy(cells)))
    best = max(layouts, key=_merit, default=Layout(sheet, 1, [], Roles(), [], known))
    if any(
        _is_record(cells) and sum(map(bool, cells)) >= len(best.headers) > 2
        for line, cells in top
        if line < best.header_line
    ):
        raise InputError(
            f"{sheet.name}, line {best.header_line}: this header has records above it. Move it to the top, or save "
            "each table as its own file."
        )
    has_subheader = bool(best.sample) and "time" in map(str.casefold, tidy(best.sample[0]))
    if best.is_complete and not has_subheader:
        return best
    lower_rows = [index for index in range(1, len(layouts)) if top[index][0] >= best.header_line + has_subheader]
    stacked = (under(index, _stacked(top[index - 1][1], top[index][1])) for index in lower_rows[:2])
    return next((one for one in stacked if one.is_complete and _is_text(one.headers)), best)


def _merit(layout: Layout) -> tuple[int, int, bool, int]:
    named = len(layout.roles.positions) + len(layout.roles.open_choices)
    return layout.times_named, named, _is_text(layout.headers), sum(map(bool, layout.headers))


def _has_time(cells: list[str]) -> bool:
    return any(_TIME_LIKE.search(cell[:40].strip()) for cell in cells)


def _is_record(cells: list[str]) -> bool:
    return _has_time(cells) and sum(cell.strip()[:1].isdigit() for cell in cells) >= 2


def _is_text(headers: list[str]) -> bool:
    return not any(header[:1].isdigit() for header in headers)


def _stacked(upper: list[str], lower: list[str]) -> list[str]:
    """A merged "Start" above "Date" and "Time" gives "Start Date" and "Start Time"."""
    headers, group = [], ""
    for above, below in zip(tidy(upper) + [""] * len(lower), tidy(lower), strict=False):
        group = above or (group if below.casefold() in ("date", "time") else "")
        headers.append(f"{group} {below}".strip())
    return headers
