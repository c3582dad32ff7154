"""The places in the files, and those of them that the settings name."""

import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

from grid_resilience.errors import InputError, SettingsError
from grid_resilience.readers.sheet import Sheet
from grid_resilience.readers.small_table import header_key, read_small_table
from grid_resilience.readers.snapshots.states import STATE_NAMES, state_code

_KIND_OF_COUNTY = re.compile(r"\s+(county|parish|borough|census area|municipio|co\.?)$", re.IGNORECASE)


class Place(NamedTuple):
    """`area` is a county's five digits, or else the place as it is written. `state` is a state's two digits."""

    area: str
    county: str
    state: str | None

    @property
    def name(self) -> str:
        if not self.county:
            return self.area
        return f"{self.county}, {STATE_NAMES[self.state]}" if self.state else self.county


def as_fips(text: str) -> str | None:
    """A county's code with its leading zero, which spreadsheets and EAGLE-I's own table of customers drop."""
    match = re.fullmatch(r"(\d{4,5})(\.0+)?", text.strip())
    return match[1].zfill(5) if match else None


def place_of(fips: str, place: str, state: str) -> Place:
    """From a row's cells. A table with no column of places is of one place, `all`."""
    fips, place, state = fips.strip(), " ".join(place.split()), state.strip()
    if code := as_fips(fips or place):
        return Place(code, place if fips else "", state_code(code[:2]) if fips else state_code(state))
    area = fips or ", ".join(filter(None, [place, state]))
    return Place("all (area)" if area == "all" else area or "all", place, state_code(state))


def scan_filter(wanted: Sequence[str]) -> list[int] | None:
    """The states outside which no wanted county lies, or None where that cannot be told from the names."""
    states = [state_code((as_fips(name) or "")[:2] or name.rpartition(",")[2]) for name in wanted]
    return sorted({int(state) for state in states if state}) if wanted and all(states) else None


def matching(name: str, places: Iterable[Place], setting: str) -> set[str]:
    """The areas that a FIPS code, a place's name, a county with its state, or a state stands for."""
    county, comma, state = name.rpartition(",")
    places = list(places)
    exact = {p.area for p in places if p.area == as_fips(name) or p.area.casefold() == name.strip().casefold()}
    if exact:
        return exact
    if not comma and (code := state_code(name)):
        return {place.area for place in places if place.state == code}
    if not comma:
        county, state = name, ""
    elif not state_code(state):
        return set()
    found = {p.area: p for p in places if _key(p.county) == _key(county) and state_code(state) in (None, p.state)}
    if len(found) > 1:
        options = "; ".join(f"{place.area} ({place.name})" for place in sorted(found.values())[:8])
        raise SettingsError(f'{setting}: "{name}" could be {len(found)} places. Give its code: {options}.')
    return set(found)


def no_such_place(name: str, places: Iterable[Place], setting: str) -> SettingsError:
    known: dict[str, str] = {}
    for place in sorted(places):
        label = place.area if place.name == place.area else f'{place.area} ("{place.name}")'
        known |= {text.casefold(): label for text in (place.area, place.county, place.name)}
        if place.state:
            known[STATE_NAMES[place.state].casefold()] = STATE_NAMES[place.state]
    nearest = get_close_matches(name.casefold(), filter(None, known), n=1, cutoff=0)
    hint = f" The nearest is {known[nearest[0]]}." if nearest else ""
    return SettingsError(
        f'{setting}: no count is from "{name}".{hint} Give a FIPS code, a state, or a county with its state in quotes.'
    )


def read_coordinates(source: Path | Sheet) -> dict[str, tuple[float, float]]:
    """Each place's latitude and longitude, by its FIPS code or its name in lower case."""
    found = {}
    for line, cells in read_small_table(source, "snapshot_coordinates", ("area", "latitude", "longitude")):
        try:
            north, east = (
                float(cells[name].replace(",", ".").replace("\u2212", "-")) for name in ("latitude", "longitude")
            )
        except ValueError:
            north = east = float("nan")
        if not (abs(north) <= 90 and abs(east) <= 180):
            raise InputError(
                f'{source}, line {line}: "{cells["latitude"]}", "{cells["longitude"]}" is no place on Earth. '
                "Write the latitude and the longitude in degrees."
            )
        found[as_fips(cells["area"]) or cells["area"].casefold()] = north, east
    return found


def _key(county: str) -> str:
    return header_key(re.sub(r"^saint\b", "st", _KIND_OF_COUNTY.sub("", county.strip()), flags=re.IGNORECASE))
