"""Which columns hold the time, the place and the count. Headers match as an extract's do, and a tie is refused."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from typing import Any

from grid_resilience.errors import InputError, SettingsError
from grid_resilience.readers.json_sheet import JsonSheet, as_json
from grid_resilience.readers.opening import open_sheets
from grid_resilience.readers.outages.headers import CLOCK_WORDS, DATE_WORDS, UTC_WORDS, Candidate, KnownHeaders, words
from grid_resilience.readers.outages.layout import listed, tidy
from grid_resilience.readers.outages.roles import positions_of
from grid_resilience.readers.outages.sources import file_sheets
from grid_resilience.readers.paths import find_files
from grid_resilience.readers.relations import named_sheet
from grid_resilience.readers.sheet import Sheet
from grid_resilience.readers.small_table import header_key
from grid_resilience.settings import Settings
from grid_resilience.settings.hints import nearest_hint

_TITLE_ROWS = _SAMPLE_ROWS = 100
# For each role, its names from the most preferred to the least. EAGLE-I calls the count `sum` in some years.
_NAMES = {
    "time": ["run start time", "observed at, snapshot time, polled, poll time", "time", "as of, recorded at",
             "updated at, last updated"],
    "customers": ["customers out, customers out now, customers without power, customers off, meters out",
                      "customers affected, affected customers, customers impacted, meters affected",
                      "sum, out, affected, impacted, without power", "customers, customer count, count"],
    "customers_served": ["customers served, served, customers tracked, meters served"],
    "fips": ["fips code, fips, county fips, county fips code, geoid"],
    "place": ["place", "area", "county, county name, parish", "region", "district", "town, city, municipality",
              "zip, zip code", "location", "name"],
    "state": ["state, state name"],
    "part": ["utility, utility name, utility id, company, company name, provider, operator, opco"],
}  # fmt: skip
_REQUIRED = ("time", "customers_out")
# "Customers" and "Count" do not say of what.
_VAGUE = 3
_OF_OUTAGES = re.compile("restor|duration|^end|endtime|enddate|^start|^outageid|^incident|cause")
_HAS_DATE = re.compile(r"(?!1899-|1900-)\d+[-/. ]\w+[-/. ]\d|\d{8}")

Given = Mapping[Any, list[str]]


@dataclass
class Header:
    """`positions` gives the columns, counted from 0, of each role. `open_choices` has what the user must pick."""

    sheet: Sheet
    line: int
    cells: list[str]
    sample: list[list[str]]
    positions: dict[str, list[int]] = field(default_factory=dict)
    open_choices: dict[str, list[int]] = field(default_factory=dict)

    @property
    def missing(self) -> list[str]:
        return [role for role in _REQUIRED if role not in self.positions | self.open_choices]

    @property
    def is_eaglei(self) -> bool:
        return [header_key(name) for name in self.names("time")] == ["runstarttime"]

    @property
    def is_utc(self) -> bool:
        return self.is_eaglei or any(map(_says_utc, self.names("time")))

    @property
    def unread(self) -> list[int]:
        taken = {at for found in (self.positions | self.open_choices).values() for at in found}
        return [at for at, cell in enumerate(self.cells) if cell and at not in taken]

    def names(self, role: str) -> list[str]:
        return [self.cells[at] for at in self.positions.get(role, [])]

    def sample_of(self, position: int) -> list[str]:
        return [row[position].strip() for row in self.sample if len(row) >= len(self.cells)]

    def fault(self) -> InputError:
        if not self.cells:
            return InputError(f"{self.sheet}: the file is empty. Export it again, or leave it out of snapshots.")
        causes = [
            f"{role} could be {listed([self.cells[at] for at in found], ' or ')}"
            for role, found in self.open_choices.items()
        ]
        if self.missing:
            causes.append(f"no column was recognised for {' or '.join(self.missing)} among {listed(self.cells)}")
        setting = ", ".join(f'{role}: "its header"' for role in [*self.open_choices, *self.missing])
        skip = " If this file holds no counts, leave it out of the setting snapshots." * bool(self.missing)
        return InputError(
            f"{self.sheet}, line {self.line}: {'; '.join(causes)}. "
            f"Say which in your settings: snapshot_columns: {{{setting}}}.{skip}"
        )


def find_headers(settings: Settings, relation: Any = None) -> list[Header]:
    """Each table of counts. Notes on a workbook's other sheets, and JSON that describes a download, are skipped."""
    of_extract = {"time": settings.columns.get("start"), "customers_out": settings.columns.get("customers")}
    given: Given = {role: names for role, names in of_extract.items() if names} | dict(
        settings.snapshot_columns.items()
    )
    files = [[find_header(sheet, given) for sheet in sheets] for sheets in _sheets(settings, relation)]
    _check_names(given, [header for headers in files for header in headers])
    tables = []
    for headers in files:
        found = [header for header in headers if not header.missing]
        for header in headers:
            is_optional = found or isinstance(header.sheet, JsonSheet)
            if header.open_choices or (header.missing and (_may_hold_counts(header) or not is_optional)):
                raise header.fault()
        tables += found
    if not tables:
        raise files[0][0].fault()
    return tables


def _sheets(settings: Settings, relation: Any) -> Iterator[list[Sheet]]:
    if settings.snapshots_relation:
        yield [named_sheet(settings, "snapshots_relation", relation)]
    else:
        yield from (sheets for _, sheets in file_sheets(settings, "snapshots"))


def _check_names(given: Given, headers: list[Header]) -> None:
    for role, names in given.items():
        if names and not any(positions_of(name, header.cells) for name in names for header in headers):
            first = headers[0]
            raise SettingsError(
                f'{first.sheet}, line {first.line}: snapshot_columns.{role} names the column "{names[0]}", and there '
                f"is none.{nearest_hint(names[0], first.cells)} Set it to one of {listed(first.cells)}."
            )


def _may_hold_counts(header: Header) -> bool:
    timed = sum(any(re.search(r"\d:\d\d", cell[:40]) for cell in row) for row in header.sample)
    return timed > 1 and 2 * timed > len(header.sample)


def find_header(sheet: Sheet, given: Given) -> Header:
    """The first row that names a time and a count, or else the one that comes nearest."""
    top = list(islice(sheet.rows(), _TITLE_ROWS + _SAMPLE_ROWS))
    tried = []
    for index, (line, cells) in enumerate(top[:_TITLE_ROWS]):
        header = Header(sheet, line, tidy(cells), [row for _, row in top[index + 1 : index + 1 + _SAMPLE_ROWS]])
        _assign_roles(header, given)
        if not header.missing:
            return header
        tried.append(header)
    return min(tried, key=lambda one: (len(one.missing), -len(one.cells)), default=Header(sheet, 1, [], []))


@cache
def _known() -> KnownHeaders:
    return KnownHeaders(
        (role, name, rank)
        for role, ranks in _NAMES.items()
        for rank, names in enumerate(ranks)
        for name in names.split(", ")
    )


def _assign_roles(header: Header, given: Given) -> None:
    """The setting first, then the usual names among the other headers."""
    for role, names in given.items():
        found = list(dict.fromkeys(at for name in names for at in positions_of(name, header.cells)))
        is_settled = len(found) <= 1 or role == "part" or (role == "time" and len(found) == len(names) == 2)
        if found or not names:
            (header.positions if is_settled else header.open_choices)[role] = found
    for role, columns in _candidates(header).items():
        free = [column for column in columns if column.position in header.unread]
        if not free or role in header.positions | header.open_choices:
            continue
        rank = min((column.is_doubtful, column.preference) for column in free)
        best = [column.position for column in free if (column.is_doubtful, column.preference) == rank]
        if role == "time" and (time := _one_time(header, best, [column.position for column in free])):
            header.positions[role] = time
            continue
        if role == "customers_out" and rank[1] >= _VAGUE:
            best += [at for at in header.unread if at not in best and _could_be_out_of(header, at, best[0])]
        (header.positions if len(best) == 1 or role == "part" else header.open_choices)[role] = best
    if "part" not in given:
        # A town within a county is a part of it. A wider place, such as its region, splits nothing.
        others = [
            column.position for column in _candidates(header).get("place", []) if column.position in header.unread
        ]
        header.positions["part"] = header.positions.get("part", []) + others
    header.positions = {role: found for role, found in header.positions.items() if found}


def _candidates(header: Header) -> dict[str, list[Candidate]]:
    """The count comes last, when it is known which columns are left. "Total customers" are those served."""
    found = {role: columns for role, columns in _known().candidates(header.cells).items() if role in _NAMES}
    counts = found.pop("customers", [])
    totals = [one for one in counts if one.preference >= _VAGUE and "total" in words(header.cells[one.position])]
    return found | {"customers_served": found.get("customers_served", []) + totals, "customers_out": counts}


def _one_time(header: Header, best: list[int], every: list[int]) -> list[int] | None:
    """A date beside a time of day makes one time. Of the same time on two clocks, UTC is taken."""
    said = {at: _known().all_words(header.cells[at]) - UTC_WORDS - {"local"} for at in every}
    dates = [at for at in every if said[at] & DATE_WORDS and not said[at] & CLOCK_WORDS]
    times = [at for at in best if at not in dates] or [at for at in every if said[at] & CLOCK_WORDS] or best
    times = [at for at in times if _says_utc(header.cells[at])] or times
    if len(times) > 1:
        return None
    needs_date = times[0] not in dates and not any(map(_HAS_DATE.match, header.sample_of(times[0])))
    return dates[:1] * needs_date + times


def _says_utc(name: str) -> bool:
    return bool(_known().all_words(name) & (UTC_WORDS | {"gmt"}))


def _could_be_out_of(header: Header, position: int, whole: int) -> bool:
    """Whether a column holds whole numbers that never pass those of another, as customers out do those served."""
    columns = ([cell.replace(",", "") for cell in header.sample_of(at)] for at in (position, whole))
    pairs = [pair for pair in zip(*columns, strict=True) if re.fullmatch(r"\d{1,12} \d{1,12}", " ".join(pair))]
    return 2 * len(pairs) > len(header.sample) and all(int(some) <= int(of) for some, of in pairs)


def holds_snapshots(patterns: Sequence[str]) -> bool:
    """Whether the first of these files has a time and a count, and nothing that only a record of outages has."""
    try:
        path = find_files(list(patterns), "snapshots")[0]
        header = find_header(as_json(next(open_sheets(path))), {})
    except (InputError, IndexError, StopIteration):
        return False
    if header.missing or header.is_eaglei:
        return not header.missing
    # A few columns only: an extract in unknown words may well have a date and a count among its many.
    others = [header.cells[at] for at in header.unread + header.positions.get("part", [])]
    is_of_outages = any(_OF_OUTAGES.search(header_key(cell)) for cell in header.cells)
    return len(others) <= 1 and not is_of_outages and "time" not in header.open_choices
