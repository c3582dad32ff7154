"""The areas, wind, linking and storms that `gridres init` writes, judged from the extract as a run would read it."""

import re
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import duckdb

from grid_resilience.analysis.events.link_choice import (
    HOURS_TO_TRY,
    KM_TO_TRY,
    LEAST_LOCATED_PERCENT,
    USUAL_HOURS,
    USUAL_KM,
    choose_links,
)
from grid_resilience.analysis.events.link_trials import try_links
from grid_resilience.app.warehouse.graph import Graph
from grid_resilience.errors import GridresError, InputError
from grid_resilience.readers.outages.cells import landed_cell, landed_headers
from grid_resilience.readers.outages.kept_columns import snake_case
from grid_resilience.readers.outages.survey import Survey
from grid_resilience.settings import Settings
from grid_resilience.units import MS_PER_MPH

# Words for a utility's own parts, the likeliest first.
_DISTRICT_WORDS = (
    "district", "region", "division", "(service|operating|operations|work)_cent(er|re)", "area", "territory", "zone",
    "county",
)  # fmt: skip
_MOST_DISTRICTS = 30
# A tenth of an area's events are large, and its risk needs some tens of those.
_FEWEST_OUTAGES = 500
# The share of outages that a split must place.
_LEAST_SHARE = 0.95
_FEWEST_WIND_DAYS = 100
_SHORT_HOURS, _SHORT_KM = (0.1, 0.25, 0.5), (3,)
# Any answer will do for judging how outages overlap.
_STAND_INS = {"timezone": "UTC", "date_order": "mdy", "duration_unit": "minutes"}


class Choice(NamedTuple):
    values: dict[str, Any]
    reason: str


class Choices(NamedTuple):
    made: list[Choice]
    problems: list[str]


def choose(settings: Settings, found: Survey) -> Choices:
    """Never fails: what would stop a run is among the problems, and the choices are then cautious ones."""
    guesses = _guessed_columns(found)
    stand_ins = {name: value for name, value in _STAND_INS.items() if name in found.needed}
    trial = settings.model_copy(
        update={name: getattr(settings, name) or value for name, value in stand_ins.items()}
        | {"columns": settings.columns | guesses, "wind_from": "nearest"}
    )
    problems: list[str] = []
    with tempfile.TemporaryDirectory() as folder, duckdb.connect(str(Path(folder) / "trial.duckdb")) as connection:
        graph = Graph(connection, trial)
        try:
            outages = _outages(graph, problems)
            areas, area_sql = _areas(graph, outages, settings)
            links = _links(outages, area_sql)
        except GridresError as error:
            # Under a guess, the fault may be the guess's.
            return Choices(_unseen(settings, found), problems if guesses else [str(error), *problems])
        wind = _wind(graph, outages, areas.values["area_by"])
        speeds = _forecast_speeds(graph)
    if ends := [f'"{guesses[role][0]}" as the {role}' for role in ("start", "restore") if guesses.get(role)]:
        links = links._replace(reason=f"{links.reason} This takes {' and '.join(ends)}; if not, run `gridres links`.")
    return Choices([areas, wind, links, *speeds], problems)


def _guessed_columns(found: Survey) -> dict[str, list[str]]:
    """Stand-ins for the headers that the user has yet to name: the first on offer, and none where none is needed."""
    guesses: dict[str, list[str]] = {}
    for layout in found.layouts:
        times = iter(layout.unused_times)
        for role, positions in layout.roles.open_choices.items():
            is_needed = role in ("start", "restore", "duration", "latitude", "longitude")
            guesses.setdefault(role, layout.names(positions)[:1] if is_needed else [])
        for role in layout.roles.missing:
            if role not in guesses and (header := next(times, None)):
                guesses[role] = [header]
    return guesses


def _outages(graph: Graph, problems: list[str]) -> duckdb.DuckDBPyRelation:
    """The outages kept, with their cells, and with their nearest station in reach if the weather can be read."""
    if not _count(graph.ref("inp_gridres__outages"), "not is_planned"):
        raise InputError("No outage would be kept. `gridres check` says why.")
    try:
        located = graph.ref("int_gridres__located_outages")
    except GridresError as error:
        problems.append(str(error))
        located = graph.ref("inp_gridres__outages").select("*, null::varchar as station")
    return located.filter("not is_planned").join(graph.ref("inp_gridres__outage_cells"), "sheet_number, source_line")


def _areas(graph: Graph, outages: duckdb.DuckDBPyRelation, settings: Settings) -> tuple[Choice, str]:
    """The choice, and SQL for each outage's area under it."""
    files = graph.ref("inp_gridres__outage_files")
    if "area_by" in settings.model_fields_set:
        sql = {"none": "'all'", "station": "station"}.get(settings.area_by) or landed_cell(settings.area_by, files)
        return Choice({"area_by": settings.area_by}, "Areas are as you asked."), sql
    for header in _district_headers(landed_headers(files)):
        if count := _usable_areas(outages, sql := landed_cell(header, files)):
            reason = f"Results are given for the {count} values of this column, and for the whole utility."
            return Choice({"area_by": header}, reason), sql
    if count := _usable_areas(outages, "station"):
        reason = f"Nearly every outage is near one of {count} wind stations, so each station's outages form an area."
        return Choice({"area_by": "station"}, reason), "station"
    reason = (
        f"The utility is one area, since neither a column of districts nor the wind stations split it into 2 to "
        f"{_MOST_DISTRICTS} that mostly have {_FEWEST_OUTAGES} outages. A header of the extract would split it."
    )
    return Choice({"area_by": "none"}, reason), "'all'"


def _district_headers(headers: list[str]) -> list[str]:
    """For each word, names come before codes and longer headers."""
    ordered = sorted(headers, key=lambda header: (not snake_case(header).endswith("name"), len(header)))
    patterns = (re.compile(rf"(^|_){word}(_|$)") for word in _DISTRICT_WORDS)
    return [header for pattern in patterns for header in ordered if pattern.search(snake_case(header))]


def _usable_areas(outages: duckdb.DuckDBPyRelation, area_sql: str) -> int:
    """The number of areas, or 0 if they leave outages out, are too many, or are too small for their own risk."""
    sizes = dict(outages.aggregate(f"{area_sql}, count(*)").fetchall())
    total, placed = sum(sizes.values()), [size for area, size in sizes.items() if area is not None]
    is_usable = (
        2 <= len(placed) <= _MOST_DISTRICTS
        and sum(placed) >= _LEAST_SHARE * total
        and 2 * sum(size >= _FEWEST_OUTAGES for size in placed) > len(placed)
    )
    return len(placed) if is_usable else 0


def _wind(graph: Graph, outages: duckdb.DuckDBPyRelation, area_by: str) -> Choice:
    if area_by == "station":
        return Choice({"wind_from": "area"}, "Each area has its own station's wind.")
    if not _count(outages, "latitude is not null"):
        return Choice({"wind_from": "area"}, "No outage has a location, so only a lone station can give the wind.")
    reason = "Each outage takes the wind of its own nearest station, whatever its area."
    if graph.settings.weather and "int_gridres__located_outages" in graph.built:
        share = _count(outages, "station is not null") / _count(outages, "true")
        reason += f" {share:.0%} have one within {graph.settings.max_station_km:g} km (max_station_km)."
    return Choice({"wind_from": "nearest"}, reason)


def _forecast_speeds(graph: Graph) -> list[Choice]:
    """The default speed lies beyond most records, where there is no forecast."""
    if not (graph.settings.weather and "int_gridres__located_outages" in graph.built):
        return []
    days = graph.ref("int_gridres__weather_days")
    [(count, rare, highest)] = days.aggregate(
        "count(*), quantile_disc(peak_wind_mph, 0.99), max(peak_wind_mph)"
    ).fetchall()
    if count < _FEWEST_WIND_DAYS or rare * MS_PER_MPH < 1:
        return []
    speeds = sorted({int(mph * MS_PER_MPH) for mph in (rare, (rare + highest) / 2, highest)})
    reason = "Storms to forecast for, in m/s: from the wind of one day in a hundred up to the highest on record."
    return [Choice({"forecast_wind_ms": speeds}, reason)]


def _links(outages: duckdb.DuckDBPyRelation, area_sql: str) -> Choice:
    columns = f"""
        coalesce({area_sql}, 'unassigned') as area, epoch(started_at)::bigint as start_second,
        epoch(restored_at)::bigint as restore_second, latitude, longitude
    """
    frame = outages.select(columns).order("all").df()
    is_located = 100 * frame.latitude.count() >= LEAST_LOCATED_PERCENT * len(frame)
    for hours, km in ((HOURS_TO_TRY, KM_TO_TRY), (_SHORT_HOURS + HOURS_TO_TRY, _SHORT_KM + KM_TO_TRY)):
        choice = choose_links(try_links(frame, hours, km if is_located else (), None).to_pandas())
        if choice.is_sound:
            break
    limits = {"event_link_hours": choice.hours, "event_link_km": choice.km}
    return Choice({name: int(v) if v and v.is_integer() else v for name, v in limits.items()}, choice.reason)


def _unseen(settings: Settings, found: Survey) -> list[Choice]:
    is_located = all("latitude" in layout.roles.positions for layout in found.layouts)
    values = {
        "area_by": settings.area_by if "area_by" in settings.model_fields_set else "none",
        "wind_from": "nearest" if is_located else "area",
        "event_link_hours": USUAL_HOURS,
        "event_link_km": USUAL_KM if is_located else None,
    }
    reason = "The outages could not be read yet, so these are the usual values. `gridres links` will judge the limits."
    return [Choice(values, reason)]


def _count(outages: duckdb.DuckDBPyRelation, condition: str) -> int:
    return int(outages.filter(condition).aggregate("count(*)").fetchall()[0][0])
