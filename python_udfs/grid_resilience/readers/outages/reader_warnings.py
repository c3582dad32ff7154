"""What the headers, titles and first rows of a sheet suggest might be misread. It is noted or refused."""

import re

from grid_resilience.errors import InputError
from grid_resilience.readers.outages.headers import UTC_WORDS, ZONE_WORDS, words
from grid_resilience.readers.outages.layout import Layout
from grid_resilience.readers.small_table import header_key
from grid_resilience.settings.extract import ExtractSettings

_ZONE_HEADERS = {"timezone", "tz", "utcoffset"}
# Durations that look like h:mm, h:mm:ss or a number, and are not.
_OTHER_DURATIONS = re.compile(r"(?<![:a-z])(mm?:ss|d+:hh?:mm(?!:)|hh?[.,]?mm)\b", re.IGNORECASE)


def notes(layout: Layout, settings: ExtractSettings) -> list[str]:
    """What the user should confirm."""
    roles = layout.roles
    found, named = list(roles.notes), {*roles.positions, *roles.open_choices, *roles.left_out}
    if "customers" not in named:
        found.append("No column was recognised for customers. If there is one, name it in columns.")
    if roles.has_mean_duration:
        found.append("There is no restore, so each outage is taken to last its customer minutes over its customers.")
    if layout.sheet.is_one_page:
        found.append("The map service says that it gave only some of its records. Download every page.")
    if ("latitude" in named) != ("longitude" in named):
        found.append("Only one of latitude and longitude was recognised. Name the other in columns.")
    if not settings.outage_timezone and (hint := _hint_of_a_clock(layout)):
        clock = "as UTC" if layout.is_utc("start") else "on the clock of timezone, with daylight saving"
        found.append(f"{hint}. Times with no offset are read {clock}. Set outage_timezone to confirm or change that.")
    return found


def refuse_misleading_times(layout: Layout) -> None:
    place = f"{layout.sheet.name}, line {layout.header_line}"
    for position in layout.roles.positions.get("duration", []):
        header = layout.headers[position]
        has_colons = any(re.fullmatch(r"\d+:\d\d", cell) for cell in layout.sample_of(position))
        if _OTHER_DURATIONS.search(header) or (has_colons and layout.duration_unit in ("minutes", "seconds")):
            raise InputError(
                f'{place}: the durations under "{header}" could be misread. Export them as minutes or hours, '
                'or as h:mm under the header "Duration".'
            )
    for role in ("start", "restore"):
        for position in layout.roles.positions.get(role, [])[1:]:
            cells = set(layout.sample_of(position)) - {"", "0"}
            if cells and all(re.fullmatch(r"[01]?\d|2[0-4]", cell) for cell in cells):
                raise InputError(
                    f'{place}: "{layout.headers[position]}" holds hours with no minutes. Export the times as 14:10.'
                )


def _hint_of_a_clock(layout: Layout) -> str | None:
    """GMT and EST may be meant all year, or as the name of a clock that changes in summer."""
    said = [layout.said(role) for role in ("start", "restore") if role in layout.roles.positions]
    if all(one & (UTC_WORDS | {"local"}) for one in said):
        return None
    zones = UTC_WORDS | ZONE_WORDS | {"est"}
    if named := sorted(set().union(*said) & zones):
        return f"A header says {named[0].upper()}"
    if named := sorted({word for word in words(layout.titles) if word.upper() in layout.titles} & zones):
        return f"A title says {named[0].upper()}"
    if named := [header for header in layout.headers if header_key(header) in _ZONE_HEADERS]:
        return f'The column "{named[0]}" is not used'
    return None
