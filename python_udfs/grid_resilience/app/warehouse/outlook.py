"""Joins a weather forecast to the areas of a built warehouse, which is only read."""

from pathlib import Path
from typing import Any, NamedTuple

import duckdb
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats.by_area import each_area, interval_fields, join_notes, number_fields
from grid_resilience.analysis.stats.daily_tables import WORSE_THAN_NAIVE
from grid_resilience.analysis.stats.daily_terms import MEASURES
from grid_resilience.analysis.stats.outlook import HOURS, area_outlook
from grid_resilience.app.warehouse.files import has_table, open_warehouse
from grid_resilience.app.warehouse.graph import Graph
from grid_resilience.app.warehouse.nodes import relation_name
from grid_resilience.app.warehouse.stored import stored_settings
from grid_resilience.errors import InputError
from grid_resilience.settings import Settings
from grid_resilience.settings.load import validate
from grid_resilience.tables import BOOLEAN, DATE, TEXT, to_table

SCHEMA = pa.schema(
    [
        ("area", TEXT),
        ("local_date", DATE),
        *interval_fields("outages", "customers_out", "restoration_hours"),
        ("is_beyond_record", BOOLEAN),
        ("place", TEXT),
        *number_fields(*MEASURES),
        ("note", TEXT),
    ]
)

_AREAS = """
    select fits.area, fits.note as reason, areas.station, stations.latitude, stations.longitude, skill.skill_percent
    from daily_outage_fits as fits
    inner join areas on fits.area = areas.area
    inner join daily_outage_skill as skill on fits.area = skill.area and skill.day_set = 'all'
    left join stations on areas.station = stations.station
    where fits.term = 'level'
    order by areas.outages desc, fits.area
"""
# An area takes the place with its station's name, else the nearest, else a lone place whose distance is unknown.
_PLACES = """
    with places as (
        select * from {{ ref('inp_gridres__stations') }} where station in (select station from forecast_days)
    )
    select
        areas.area,
        places.station as place,
        lower(areas.station) = lower(places.station) as is_same,
        {{ distance_km('areas.latitude', 'areas.longitude', 'places.latitude', 'places.longitude') }} as km
    from modelled_areas as areas
    cross join places
    where is_same or km <= ? or (km is null and (select count(*) from places) = 1)
    qualify row_number() over (partition by areas.area order by is_same desc, km, place) = 1
"""
_HISTORY = f"from {relation_name('int_gridres__area_days')} where peak_wind_mph is not null order by area, local_date"
_DURATIONS = f"""
    select predictions.area, if(size_alone_skill_percent < 0, null, columns('^{HOURS}.*')) as "\\0"
    from event_predictions as predictions
    inner join backtests using (area, size_class)
    where metric = 'event_duration_hours'
    order by predictions.area, event_size
"""


class Outlook(NamedTuple):
    """`rows` has one for each area and day, and `notes` says what was left out or assumed."""

    rows: pa.Table
    notes: list[str]


def outlook(file: Path, warehouse: Path, **weather_settings: Any) -> Outlook:
    """`weather_settings` beat those of the run in reading the file."""
    with open_warehouse(warehouse) as db, duckdb.connect() as scratch:
        if not has_table(db, "resilience", "daily_outage_skill"):
            raise InputError(f"{warehouse}: this warehouse has no weather model. Build it again with `gridres run`.")
        areas, settings = db.sql(_AREAS).df(), _settings(stored_settings(db), file, weather_settings)
        modelled = areas[areas.reason.isna()]
        if modelled.empty:
            why = join_notes(areas.reason) or ""
            raise InputError(f"{warehouse}: no area has a weather model. {why} See the table daily_outage_fits.")
        graph = Graph(scratch, settings)
        days = _whole_days(graph, file)
        scratch.register("forecast_days", days)
        scratch.register("modelled_areas", modelled)
        matched = modelled.merge(scratch.execute(graph.render(_PLACES), [settings.max_station_km]).df(), on="area")
        if matched.empty:
            raise InputError(f"{file}: {_no_place(modelled, settings)}")
        notes = [*_reading_notes(graph), *_left_out(areas, matched, settings)]
        history, durations = db.sql(_HISTORY).df(), db.sql(_DURATIONS).df()

    tables = []
    for area, own, hours in each_area(matched, history, durations):
        rows = area_outlook(own, days[days.station == area.place], hours, settings.seed)
        rows["note"] = [join_notes([note, _caution(area.skill_percent)]) for note in rows.note]
        tables.append(to_table(rows.assign(area=area.area, place=area.place), SCHEMA))
    if lacking := [name for name in MEASURES if days[name].isna().all() and history[name].notna().any()]:
        notes.append(f"The file lacks {', '.join(lacking)}, so the model was fitted without.")
    return Outlook(pa.concat_tables(tables), notes)


def _settings(built: Settings, file: Path, given: dict[str, Any]) -> Settings:
    """The run's own weather inputs may have gone, and are not needed."""
    stations = built.stations if built.stations and Path(built.stations).is_file() else None
    own = {"weather": str(file), "weather_relation": None, "stations": stations, "stations_relation": None}
    return validate(built.model_dump() | own | given, Path.cwd(), "the command line")


def _whole_days(graph: Graph, file: Path) -> pd.DataFrame:
    days = graph.ref("int_gridres__weather_days").order("station, local_date").df()
    if days.empty:
        raise InputError(
            f"{file}: it holds no whole day of wind. Download the wind speed at least every six hours, or each "
            "day's highest."
        )
    return days


def _reading_notes(graph: Graph) -> list[str]:
    query = """
        select
            (select count(*) from {{ ref('inp_gridres__weather_rejects') }}),
            (select min(source_line) from {{ ref('inp_gridres__weather_rejects') }}),
            list(distinct local_date::varchar order by local_date::varchar)
        from (
            select station, {{ to_local('observed_at', 'local_timezone') }}::date as local_date
            from {{ ref('inp_gridres__weather_readings') }}, {{ ref('inp_gridres__settings') }}
            where wind_mph is not null
            except
            select station, local_date::date from forecast_days
        )
    """
    [(dropped, line, dates)] = graph.connection.execute(graph.render(query)).fetchall()
    notes = [f"Rows with a value that could not be used: {dropped:,}, the first on line {line}."] if dropped else []
    return notes + ([f"Left out, since the file covers only part of the day: {_some(dates)}."] if dates else [])


def _left_out(areas: pd.DataFrame, matched: pd.DataFrame, settings: Settings) -> list[str]:
    others = areas[~areas.area.isin(matched.area)]
    reasons = others.reason.fillna(f"No place in the file is within {settings.max_station_km:g} km of the station.")
    notes = [f"No forecast for {_some(names.tolist())}. {reason}" for reason, names in others.area.groupby(reasons)]
    if len(unplaced := matched.area[matched.km.isna() & ~matched.is_same]):
        notes.append(f"With no coordinates to compare, the file's one place stands for {_some(unplaced.tolist())}.")
    return notes


def _no_place(areas: pd.DataFrame, settings: Settings) -> str:
    area = areas.iloc[0]
    where = "" if pd.isna(area.latitude) else f", at latitude {area.latitude:g} and longitude {area.longitude:g}"
    return (
        f"none of its places has the name of an area's station, or lies within {settings.max_station_km:g} km "
        f"(max_station_km) of one. Download the forecast for a station, such as {area.station}{where}."
    )


def _caution(skill_percent: float) -> str | None:
    if pd.isna(skill_percent):
        return "This area's weather model is untested: that needs a second season."
    return WORSE_THAN_NAIVE if skill_percent < 0 else None


def _some(names: list[str], most: int = 5) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
