"""Which column has which role. A choice that could change a result is refused or noted, never silent."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from grid_resilience.readers.outages.headers import CLOCK_WORDS, DATE_WORDS, Candidate, KnownHeaders, words
from grid_resilience.readers.small_table import header_key
from grid_resilience.settings.extract import Role

_TIMES = ("start", "restore")
# Without these a file can still be read, so a tie among their columns is noted and stops nothing.
_EXTRAS = ("customer_minutes", "revision", "status", "location")
_DEGREES = r"[-+−]?\d{1,3}[.,]\d{2,} ?°? ?[NSEW]?"
_POINT = re.compile(
    rf"(SRID=\d+;)?POINT ?Z? ?\(.*\)|[(\[]? ?{_DEGREES}(, ?| ?[; /] ?){_DEGREES} ?[)\]]?", re.IGNORECASE
)
# A column under one of these is a status only if its cells look so, since a "State" is as often Ohio.
_MAYBE_STATUS = re.compile(
    r"((outage|event|incident|job|order|final|current) )?(state|resolution|outcome|result|validity)|estado|etat|zustand"
)
_STATUS = re.compile(r"(?i)\b(cancel|void|an+ul|storn|closed?|restored|complete|resolved|duplicate|no outage|cerrad)")
_METER = re.compile(r"(meter|premises?|account|service point)( (id|number|no|serial))?|customer id|mpan|esi id")
_CLOCK_ONLY = re.compile(r"(1899-12-3\d |1900-01-0\d )?\d\d?:\d\d(:[\d.]+)? ?([ap]\.?m\.?)?|\d{3,4}", re.IGNORECASE)


@dataclass
class Roles:
    """`positions` has a role's column, or its date and time columns. `open_choices` has what the user must pick.

    `stated_duration` is a duration beside a restore, which is only compared with the times. With `lists_meters`, the
    column of customers names one on each row.
    """

    positions: dict[str, list[int]] = field(default_factory=dict)
    open_choices: dict[str, list[int]] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    stated_duration: int | None = None
    has_mean_duration: bool = False
    lists_meters: bool = False

    @property
    def missing(self) -> list[str]:
        ends = "restore" in self.positions or "duration" in self.positions or self.has_mean_duration
        return [role for role, found in (("start", "start" in self.positions), ("restore", ends)) if not found]


def positions_of(name: str, headers: list[str]) -> list[int]:
    """The columns under a name as the user wrote it, or else under that name in any case and spacing."""
    exact = [position for position, header in enumerate(headers) if header == name.strip()]
    return exact or [position for position, header in enumerate(headers) if header_key(header) == header_key(name)]


def column_number(name: str, role_numbers: Mapping[str, int], headers: list[str]) -> int | None:
    """The column that a user means by a role or a header, counted from 1."""
    by_header = next((position + 1 for position in positions_of(name, headers)), None)
    return (by_header if name in _EXTRAS else None) or role_numbers.get(name) or by_header


def assign_roles(
    headers: list[str], sample: list[list[str]], given: dict[Role, list[str]], known: KnownHeaders
) -> Roles:
    """The setting `columns` first, then the usual names among the other headers."""
    roles = Roles(left_out=[role for role, names in given.items() if not names])
    for given_role, names in given.items():
        _take_given(roles, given_role, names, headers)
    taken = {position for columns in roles.positions.values() for position in columns}
    settled = {*roles.positions, *roles.open_choices, *roles.left_out}
    if "duration" in roles.positions and "restore" not in roles.positions:
        settled.add("restore")
    candidates = known.candidates(headers)
    if "restore" not in settled and "duration" not in settled and _has_only_estimates(candidates):
        settled.add("restore")
        estimate = headers[candidates["restore"][0].position]
        roles.notes.append(f'Took the duration, not "{estimate}". Set columns to confirm or change that.')
    if "restore" in roles.positions or ("restore" in candidates and "restore" not in settled):
        settled.add("duration")
    for role, columns in candidates.items():
        free = [column for column in columns if column.position not in taken]
        if free and role not in settled:
            _take_recognised(roles, role, free, headers, known)
    _lend_dates(roles, candidates, headers, sample)
    if "restore" in roles.positions:
        sure = [column.position for column in candidates.get("duration", []) if not column.is_doubtful]
        stated = roles.positions.pop("duration", [] if "duration" in roles.left_out else sure)
        roles.stated_duration = next((at for at in stated if at not in roles.positions["restore"]), None)
    _find_location(roles, len(headers), sample, is_given="location" in given)
    _find_by_cells(roles, headers, sample)
    return roles


def _find_by_cells(roles: Roles, headers: list[str], sample: list[list[str]]) -> None:
    """The roles that a header only hints at."""
    taken = {position for columns in roles.positions.values() for position in columns}
    rows = [row for row in sample if len(row) >= len(headers)]
    for position in (at for at in range(len(headers)) if at not in taken and "start" in roles.positions):
        named = {*roles.positions, *roles.open_choices, *roles.left_out}
        said, cells = " ".join(words(headers[position][:80])), {row[position][:80] for row in rows}
        if "status" not in named and _MAYBE_STATUS.fullmatch(said):
            if len(cells) <= 10 and any(map(_STATUS.search, cells)):
                roles.positions["status"] = [position]
        elif "customers" not in named and _METER.fullmatch(said):
            starts = {tuple(row[at] for at in roles.positions["start"]) for row in rows}
            if len(cells) >= 1.5 * len(starts) > 0:
                roles.positions["customers"], roles.lists_meters = [position], True
                roles.notes.append(
                    f'There is no count of customers, so each row, with its "{headers[position]}", is taken as one. '
                    "Set columns: {customers: []} if it is not."
                )


def _find_location(roles: Roles, width: int, sample: list[list[str]], is_given: bool) -> None:
    """Both coordinates in one cell are known by their look, since a "Location" is as often a street."""
    if is_given or {"latitude", "longitude"} & {*roles.positions, *roles.open_choices, *roles.left_out}:
        return
    taken = {position for columns in roles.positions.values() for position in columns}
    for position in range(width):
        cells = [row[position].strip() for row in sample if len(row) > position and re.search(r"\d", row[position])]
        if position not in taken and 2 * sum(bool(_POINT.fullmatch(cell[:200])) for cell in cells) > len(cells):
            roles.positions["location"] = [position]
            return


def _has_only_estimates(candidates: dict[str, list[Candidate]]) -> bool:
    """True where every restore may be an estimate, and a duration is not."""
    restores, durations = (candidates.get(role, []) for role in ("restore", "duration"))
    return bool(restores) and all(c.is_doubtful for c in restores) and any(not c.is_doubtful for c in durations)


def _take_given(roles: Roles, role: str, names: list[str], headers: list[str]) -> None:
    found = [columns for name in names if (columns := positions_of(name, headers))]
    positions = list(dict.fromkeys(position for columns in found for position in columns))
    if len(positions) == 1 or (role in _TIMES and len(positions) == len(found) == 2):
        roles.positions[role] = positions
    elif positions:
        roles.open_choices[role] = positions


def _take_recognised(roles: Roles, role: str, free: list[Candidate], headers: list[str], known: KnownHeaders) -> None:
    if role in _EXTRAS and not (free := [column for column in free if not column.is_doubtful]):
        return
    best = free[:1] if role in _EXTRAS else [column for column in free if column.preference == free[0].preference]
    positions = [column.position for column in best]
    is_doubtful = any(column.is_doubtful for column in best)
    pair = _date_and_clock(positions, headers, known) if role in _TIMES else None
    if (len(best) > 1 and not pair) or (is_doubtful and role in (*_TIMES, "duration")):
        roles.open_choices[role] = positions
        return
    roles.positions[role] = pair or positions
    others = [f'"{headers[column.position]}"' for column in free[len(best) :]]
    if (others and role != "revision") or is_doubtful or (role in _TIMES and best[0].preference >= 2):
        passed_over = f", not {' or '.join(others)}" if others else ""
        taken = " and ".join(f'"{headers[position]}"' for position in roles.positions[role])
        roles.notes.append(f"Took {taken} for {role}{passed_over}. Set columns to confirm or change that.")


def _date_and_clock(positions: list[int], headers: list[str], known: KnownHeaders) -> list[int] | None:
    """ "Start Date" and "Start Time" are one time; "Start Date" and "Estimated Start Time" are two."""
    for date, clock in (positions, positions[::-1]) if len(positions) == 2 else ():
        only_date = known.all_words(headers[date]) - known.all_words(headers[clock])
        only_clock = known.all_words(headers[clock]) - known.all_words(headers[date])
        if only_date <= DATE_WORDS and only_clock & CLOCK_WORDS:
            remarks = known.all_words(" ".join(re.findall(r"[(\[].*", headers[clock])))
            if only_clock - remarks <= CLOCK_WORDS | {"utc", "local"}:
                return [date, clock]
        elif only_date & DATE_WORDS and only_clock & CLOCK_WORDS and len(only_date) == len(only_clock) == 1:
            return [date, clock]
    return None


def _lend_dates(
    roles: Roles, candidates: dict[str, list[Candidate]], headers: list[str], sample: list[list[str]]
) -> None:
    """Logs of the form Date, Time Off, Time On give each row one date."""

    def is_clock_only(role: str) -> bool:
        columns = roles.positions.get(role, [])
        cells = [row[columns[0]].strip() for row in sample if len(columns) == 1 and len(row) > columns[0]]
        return 2 * sum(bool(_CLOCK_ONLY.fullmatch(cell)) for cell in cells) > sum(map(bool, cells))

    dates = [column.position for column in candidates.get("start", [])]
    if is_clock_only("start") and len(dates := [date for date in dates if date not in roles.positions["start"]]) == 1:
        roles.positions["start"].insert(0, dates[0])
        roles.notes = [note for note in roles.notes if " for start" not in note]
    if not is_clock_only("restore") or "start" not in roles.positions:
        return
    if len(durations := candidates.get("duration", [])) == 1:
        del roles.positions["restore"]
        roles.positions["duration"] = [durations[0].position]
    else:
        roles.notes.append(
            f'"{headers[roles.positions["restore"][0]]}" has no date, so every outage is taken to end within 24 hours. '
            "Export the restore date if some lasted longer."
        )
        roles.positions["restore"].insert(0, roles.positions["start"][0])
