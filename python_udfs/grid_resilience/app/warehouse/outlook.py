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
from grid_resilience.analysis.zones.geography import nearest_point
from grid_resilience.app.warehouse.build import build, scratch
from grid_resilience.app.warehouse.files import connect_to_write, find_tables, stored_settings
from grid_resilience.app.warehouse.migration import up_to_date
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
_MODELS = [f"gridres__{name}" for name in ("daily_outage_skill", "stations", "event_predictions", "backtests")]
_HISTORY = "from int_gridres__area_days where peak_wind_mph is not null order by area, local_date"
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


def outlook(file: Path, warehouse: Path, prefix: str | None = None, **weather_settings: Any) -> Outlook:
    """`weather_settings` beat those of the run in reading the file."""
    with up_to_date(warehouse, prefix, _MODELS) as db:
        areas, settings = db.sql(_AREAS).df(), _settings(stored_settings(db), file, weather_settings)
        history, durations = db.sql(_HISTORY).df(), db.sql(_DURATIONS).df()
    modelled = areas[areas.reason.isna()]
    if modelled.empty:
        why = join_notes(areas.reason) or ""
        raise InputError(f"{warehouse}: no area has a weather model. {why} See the table daily_outage_fits.")
    with scratch() as path:
        build(settings, path, ["int_gridres__weather_days", "inp_gridres__weather_rejects", "inp_gridres__stations"])
        with connect_to_write(path) as read:
            days = _whole_days(find_tables(read), file)
            places = read.sql("from inp_gridres__stations semi join int_gridres__weather_days using (station)").df()
            notes = _reading_notes(read)
    matched = _with_places(modelled, places.sort_values("station"), settings.max_station_km)
    if matched.empty:
        raise InputError(f"{file}: {_no_place(modelled, settings)}")
    notes += _left_out(areas, matched, settings)

    tables = []
    for area, own, hours in each_area(matched, history, durations):
        rows = area_outlook(own, days[days.station == area.place], hours, settings.seed)
        rows["note"] = [join_notes([note, _caution(area.skill_percent)]) for note in rows.note]
        tables.append(to_table(rows.assign(area=area.area, place=area.place), SCHEMA))
    if lacking := [name for name in MEASURES if days[name].isna().all() and history[name].notna().any()]:
        notes.append(f"The file lacks {', '.join(lacking)}, so the model was fitted without.")
    return Outlook(pa.concat_tables(tables), notes)


def _settings(built: Settings, file: Path, given: dict[str, Any]) -> Settings:
    """The run's own inputs may have gone, and are not needed. A forecast has no sensor to stick or to spike."""
    kept = {"timezone", "weather_columns", "weather_timezone", "weather_units", "max_station_km", "seed"}
    own = {name: value for name, value in built.as_given().items() if name in kept}
    own |= {"weather": str(file), "allow_failed_checks": ["stuck_wind", "wind_jumps"]}
    own["stations"] = built.stations if built.stations and Path(built.stations).is_file() else None
    return validate(own | given, Path.cwd(), "the command line")


def _with_places(areas: pd.DataFrame, places: pd.DataFrame, reach_km: float) -> pd.DataFrame:
    """An area takes the place with its station's name, else the nearest, else a lone one at an unknown distance."""
    located, rows = places.dropna(subset=["latitude", "longitude"]), []
    for area in areas.itertuples():
        if len(same := places.station[places.station.str.lower() == str(area.station).lower()]):
            rows.append((area.area, same.iloc[0], False))
        elif len(located) and pd.notna(area.latitude):
            index, km = nearest_point(area.latitude, area.longitude, located.latitude, located.longitude)
            if km <= reach_km:
                rows.append((area.area, located.station.iloc[index], False))
        elif len(places) == 1:
            rows.append((area.area, places.station.iloc[0], True))
    return areas.merge(pd.DataFrame(rows, columns=["area", "place", "is_assumed"]), on="area")


def _whole_days(read: duckdb.DuckDBPyConnection, file: Path) -> pd.DataFrame:
    days = read.sql("from int_gridres__weather_days order by station, local_date").df()
    if days.empty:
        raise InputError(
            f"{file}: it holds no whole day of wind. Download the wind speed at least every six hours, or each "
            "day's highest."
        )
    return days


def _reading_notes(read: duckdb.DuckDBPyConnection) -> list[str]:
    query = """
        select
            (select count(*) from inp_gridres__weather_rejects),
            (select min(source_line) from inp_gridres__weather_rejects),
            list(distinct local_date::varchar order by local_date::varchar)
        from (
            select station, timezone(local_timezone, timezone('UTC', observed_at))::date as local_date
            from inp_gridres__weather_readings, inp_gridres__settings
            where wind_mph is not null
            except
            select station, local_date from int_gridres__weather_days
        )
    """
    [(dropped, line, dates)] = read.execute(query).fetchall()
    notes = [f"Rows with a value that could not be used: {dropped:,}, the first on line {line}."] if dropped else []
    return notes + ([f"Left out, since the file covers only part of the day: {_some(dates)}."] if dates else [])


def _left_out(areas: pd.DataFrame, matched: pd.DataFrame, settings: Settings) -> list[str]:
    others = areas[~areas.area.isin(matched.area)]
    reasons = others.reason.fillna(f"No place in the file is within {settings.max_station_km:g} km of the station.")
    notes = [f"No forecast for {_some(names.tolist())}. {reason}" for reason, names in others.area.groupby(reasons)]
    if len(unplaced := matched.area[matched.is_assumed]):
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
