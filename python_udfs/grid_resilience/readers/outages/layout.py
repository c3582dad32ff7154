"""Where the table lies in a sheet, below any titles, and what its headers say."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby, islice
from pathlib import Path

from grid_resilience.errors import InputError
from grid_resilience.readers import limits
from grid_resilience.readers.json_sheet import JsonSheet
from grid_resilience.readers.outages.headers import UNITS, UTC_WORDS, ZONE_WORDS, KnownHeaders
from grid_resilience.readers.outages.roles import Roles, assign_roles, column_number
from grid_resilience.readers.sheet import RowLimit, Sheet
from grid_resilience.readers.typed_sheets import Worksheet
from grid_resilience.settings.extract import Role

_TITLE_ROWS = 100
_SAMPLE_ROWS = 100
_TIME_LIKE = re.compile(r"\d\d?:\d\d|^1\d{9}(\d{3})?$|^[34]\d{4}[.,]\d{4,}$")
_DATE_LIKE = re.compile(r"\d+[-/. ]\w+[-/. ]\d+\b.*|(19|20)\d{6}|1\d{9}(\d{3})?")
_PLANNED_WORDS = {
    "planned", "scheduled", "prearranged", "programada", "programado", "programmee", "planifiee", "geplant",
}  # fmt: skip
_UNPLANNED_WORDS = {"unplanned", "unscheduled", "forced", "ungeplant"}
_EXPORT_WORDS = (
    "export", "extract", "snapshot", "download", "generated", "poll", "retrieved", "captured", "scraped", "batch",
)  # fmt: skip
_ESTIMATE_WORDS = {"estimated", "estimate", "etr", "ert", "etor", "eta", "expected", "projected", "predicted"}
_DISTRICT_WORDS = {"district", "division", "region", "utility", "company", "depot", "opco"}

_COUNT_WORDS = {
    "remaining": {
        "still", "remaining", "remain", "left", "outstanding", "unrestored", "not", "pendientes", "pendentes",
        "restantes", "restants", "ainda", "aun", "encore", "noch", "verbleibende",
    },
    "restored": {"restored", "restablecidos", "restabelecidos", "repuestos", "retablis", "wiederversorgte"},
    "total": {"total", "event", "incident", "gesamt"},
}  # fmt: skip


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

    def __post_init__(self) -> None:
        """With no end at all, customer minutes over customers give the mean duration."""
        named = {*self.roles.positions, *self.roles.open_choices}
        if {"customer_minutes", "customers"} <= named and not named & {"restore", "duration"}:
            self.roles.has_mean_duration = not self.unused_times

    @property
    def is_complete(self) -> bool:
        return not (self.roles.missing or self.roles.open_choices)

    @property
    def times_named(self) -> int:
        named = {*self.roles.positions, *self.roles.open_choices}
        return ("start" in named) + (bool(named & {"restore", "duration"}) or self.roles.has_mean_duration)

    @property
    def may_hold_outages(self) -> bool:
        """False for notes, legends and summaries, which can be skipped without losing a record."""
        timed = sum(len(row) > 2 and _has_time(row) for row in self.sample)
        return self.times_named == 2 or 2 * timed > len(self.sample)

    def is_unrelated_to(self, table: "Layout") -> bool:
        """True for a log of something else, such as ignitions or crews' shifts, beside a table of outages."""
        named = {*self.roles.positions, *self.roles.open_choices}
        if named & {"customers", "customer_minutes"} or set(self.headers) <= set(table.headers):
            return False
        lacks_customers = "customers" in table.roles.positions
        if self.times_named == 2:
            return lacks_customers and not named & {"cause", "circuit"} and not self._names_outages
        has_spans = 2 * sum(sum(_has_time([cell]) for cell in row) > 1 for row in self.sample) > len(self.sample)
        is_as_wide = len(self.headers) == len(table.headers)
        if not self.times_named and is_as_wide and (has_spans or "duration" in table.roles.positions):
            return False
        return lacks_customers or not has_spans

    @property
    def _names_outages(self) -> bool:
        return any(self.known.all_words(header) & {"outage", "interruption", "restore"} for header in self.headers)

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
    def export_positions(self) -> list[int]:
        """Columns that describe the export and not the outage: by their header, one date, or the rows' numbers."""
        rows = [row for row in self.sample if len(row) >= len(self.headers) and _has_time(row)]
        numbers = [str(number) for number in range(len(rows) + 1)]
        columns = {position: [row[position].strip() for row in rows] for position in self.other_positions if rows}
        return [
            position
            for position, cells in columns.items()
            if any(word.startswith(_EXPORT_WORDS) for word in self.known.all_words(self.headers[position]))
            or (len(set(cells)) == 1 and _DATE_LIKE.fullmatch(cells[0][:40]))
            or (len(cells) > 1 and cells in (numbers[1:], numbers[:-1]))
        ]

    @property
    def district_position(self) -> int | None:
        """A column that tells whose numbering an id follows."""
        said = ((position, self.known.all_words(self.headers[position])) for position in self.other_positions)
        return next((position for position, named in said if named & _DISTRICT_WORDS), None)

    @property
    def unused_times(self) -> list[str]:
        return self.names([position for position in self.other_positions if _has_time(self.sample_of(position))])

    @property
    def unused_counts(self) -> list[str]:
        """The columns of whole numbers that have no role."""
        columns = {position: list(filter(None, self.sample_of(position))) for position in self.other_positions}
        return self.names([at for at, cells in columns.items() if 2 * sum(map(_is_count, cells)) > len(cells)])

    @property
    def lacks_only_customers(self) -> bool:
        """True where customer minutes would give the duration, if the count were known."""
        has_minutes = "customer_minutes" in self.roles.positions and "customers" not in self.roles.positions
        return has_minutes and self.roles.missing == ["restore"] and not (self.unused_times or self.roles.open_choices)

    def without_estimates(self, headers: list[str]) -> list[str]:
        return [header for header in headers if not self.known.all_words(header) & _ESTIMATE_WORDS]

    @property
    def duration_unit(self) -> str | None:
        return self.unit_of(self.roles.positions.get("duration", [self.roles.stated_duration])[0])

    @property
    def customer_minutes_unit(self) -> str:
        unit = self.unit_of(self.roles.positions.get("customer_minutes", [None])[0])
        return unit or ("hours" if self.said("customer_minutes") & {"chi", "cho"} else "minutes")

    def unit_of(self, position: int | None) -> str | None:
        said = set() if position is None else self.known.all_words(self.headers[position])
        units = {UNITS[word] for word in said if word in UNITS}
        return units.pop() if len(units) == 1 else None

    @property
    def counts_are(self) -> str | None:
        """What the column of customers says of an outage's several rows."""
        said, position = self.said("customers"), self.roles.positions.get("customers", [-1])[0]
        if isinstance(self.sheet, Worksheet) and self.sheet.merged_down_to.get(position, 0) > self.header_line:
            return "merged"
        if self.roles.lists_meters:
            return "meters"
        return next((kind for kind, named in _COUNT_WORDS.items() if said & named), None)

    @property
    def revision_kind(self) -> str | None:
        """A time of change may also differ between the stages of one version, which a number or an export cannot."""
        if not (said := self.said("revision")):
            return None
        is_time = any(_DATE_LIKE.fullmatch(cell[:40]) for cell in self.sample_of(self.roles.positions["revision"][0]))
        is_export = any(word.startswith((*_EXPORT_WORDS, "as", "run")) for word in said)
        return "changed_at" if is_time and not is_export and not said & {"revision", "version"} else "version"

    @property
    def status_is_flag(self) -> bool:
        return bool(self.said("status") & {"cancelled", "canceled", "void", "voided", "deleted"})

    @property
    def longitude_is_first(self) -> bool:
        header = " ".join(self.names(self.roles.positions.get("location", [])))
        return bool(re.search(r"(lon|lng).*lat|(?<![a-z])x\W*y(?![a-z])", header, re.IGNORECASE))

    @property
    def meaning(self) -> tuple[object, ...]:
        """All that the headers say of how to read the cells."""
        zones = (self.said("start") | self.said("restore")) & (UTC_WORDS | ZONE_WORDS)
        unit = self.duration_unit if "duration" in self.roles.positions else None
        is_inverse, is_remaining = self.planned_kind == "inverse_flag", self.counts_are == "remaining"
        return zones, unit, self.customer_minutes_unit, is_inverse, is_remaining

    @property
    def planned_kind(self) -> str:
        """Yes means planned under "Planned", the opposite under "Forced", and nothing under "Outage Type"."""
        said = self.said("planned")
        if said & _PLANNED_WORDS:
            return "inverse_flag" if said & {"not", "non", "nao", "nicht"} else "flag"
        if said & _UNPLANNED_WORDS:
            return "inverse_flag"
        return "text" if said & {"type", "tipo", "typ", "art"} else "flag"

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
        if self.lacks_only_customers:
            return InputError(
                f"{place}: no column was recognised for customers among {listed(self.unused_counts or self.headers)}. "
                'Say which in your settings: columns: {customers: "its header"}.'
            )
        causes, example = [], {}
        for role, positions in self.roles.open_choices.items():
            names = self.names(positions)
            if len(set(names)) < len(names):
                return InputError(f"{place}: {role} could be any of {listed(names)}. Give them different headers.")
            doubt = "" if len(names) > 1 else ", but that may be an estimate or a sum"
            causes.append(f"{role} could be {listed(names, ' or ')}{doubt}")
            example[role] = names[0] if doubt and self.without_estimates(names) else "its header"
        if missing := [role for role in self.roles.missing if role not in example and "duration" not in example]:
            wanted = " or ".join(missing).replace("restore", "restore (or duration)")
            causes.append(f"no column was recognised for {wanted} among {listed(self.headers)}")
            example |= dict.fromkeys(missing, "its header")
        setting = ", ".join(f'{role}: "{name}"' for role, name in example.items())
        skip = " If this sheet holds no outages, list those that do in outage_sheets." if has_siblings else ""
        if not (has_siblings or self.may_hold_outages):
            skip = " If this file holds no outages, leave it out of the setting outages or its folder."
        if self.roles.missing == ["restore"] and "customers" in self.roles.positions and not self.unused_times:
            skip += " If each row counts the customers out at one time, name the file in snapshots, not outages."
        return InputError(f"{place}: {'; '.join(causes)}. Say which in your settings: columns: {{{setting}}}.{skip}")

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
    limit = RowLimit(limits.MAX_OUTAGE_ROWS, "outages")
    for _, entries in groupby(sheets, key=lambda entry: entry[0]):
        in_file = [sheet for _, sheet in entries]
        for sheet in in_file:
            limit.count(sheet)
        yield [find_layout(sheet, given, known) for sheet in in_file]


def sort_out(in_file: list[Layout], is_chosen: bool) -> tuple[list[Layout], list[Layout]]:
    """A file's tables of outages, and the sheets that may hold outages but cannot be read. The rest can be skipped.

    With `is_chosen`, the user has said that each worksheet holds outages.
    """
    complete = [layout for layout in in_file if layout.is_complete]
    model = max(complete, key=lambda layout: ("customers" in layout.roles.positions, len(layout.sample)), default=None)

    def is_unrelated(layout: Layout) -> bool:
        is_optional = isinstance(layout.sheet, JsonSheet) or (isinstance(layout.sheet, Worksheet) and not is_chosen)
        return is_optional and model is not None and layout.is_unrelated_to(model)

    related = [layout for layout in in_file if not is_unrelated(layout)]
    faulty = [layout for layout in related if layout.may_hold_outages and not layout.is_complete]
    return [layout for layout in related if layout.is_complete], faulty


def find_layout(sheet: Sheet, given: dict[Role, list[str]], known: KnownHeaders) -> Layout:
    """The row that names the most roles is the header. If it leaves the times open, the row above may complete it."""
    top = list(islice(sheet.rows(), _TITLE_ROWS + _SAMPLE_ROWS))

    def under(index: int, headers: list[str]) -> Layout:
        sample = [cells for _, cells in top[index + 1 : index + 1 + _SAMPLE_ROWS]]
        titles = " ".join(cell[:200] for _, cells in top[:index] for cell in cells[:20])
        return Layout(sheet, top[index][0], headers, assign_roles(headers, sample, given, known), sample, known, titles)

    if top and isinstance(sheet, JsonSheet):
        return under(0, tidy(top[0][1]))
    layouts: list[Layout] = []
    for index, (_, cells) in enumerate(top[:_TITLE_ROWS]):
        # Once records follow a header, a later header must not win: the rows between would be lost as titles.
        if _is_record(cells) and any(one.times_named == 2 and _is_text(one.headers) for one in layouts):
            break
        layouts.append(under(index, tidy(cells)))
    best = max(layouts, key=_merit, default=Layout(sheet, 1, [], Roles(), [], known))
    if best.times_named and any(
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


def _is_count(cell: str) -> bool:
    return bool(re.fullmatch(r"\d{1,7}(\.0)?|\d{1,3}([,. ]\d{3})+", cell))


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
