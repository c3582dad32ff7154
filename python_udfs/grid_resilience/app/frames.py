"""Files as pandas frames, read by the very models that a build uses, in a warehouse that is thrown away."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd

from grid_resilience.app.warehouse.build import build, scratch
from grid_resilience.app.warehouse.files import connect_to_write, find_tables
from grid_resilience.errors import SettingsError
from grid_resilience.settings.load import validate

Paths = str | Path | Sequence[str | Path]

_OUTAGES = """
    select
        outage_id, incident_id, started_at, restored_at,
        date_diff('second', started_at, restored_at) / 3600 as duration_hours,
        customers, customer_seconds / 3600 as customer_hours, cause, circuit, customer_class, latitude, longitude,
        source_file, source_line, source_rows
    from inp_gridres__outages
    where not is_planned
    order by started_at, outage_id
"""
_WEATHER = """
    select readings.*, stations.name, stations.latitude, stations.longitude
    from (
        select *, false as is_daily from inp_gridres__weather_readings
        union all by name
        select * rename (max_wind_mph as wind_mph), true as is_daily from inp_gridres__daily_weather
    ) as readings
    left join inp_gridres__stations as stations using (station)
    order by station, is_daily, observed_at, local_date
"""


def read_outages(path: Paths, **settings: Any) -> pd.DataFrame:
    """One row for each outage that a build would keep, in order of start, with times in UTC.

    Args:
        path: a file, folder or glob of outage records, or a list of them.
        **settings: any of docs/settings.md, such as `timezone`, `columns` or `keep_columns`.

    Returns:
        The columns of the table `outages` that need no weather or areas. `attrs["set_aside"]` counts the other rows,
        planned work among them, by reason, and `attrs["notes"]` lists what was assumed.

    Raises:
        InputError: a file cannot be read, or could mean two things.
        SettingsError: a setting is wrong or missing.
    """
    with _built("outages", path, settings, ["kept_columns", "outage_notes", "outage_rows"]) as connection:
        outages = connection.sql(_OUTAGES).df()
        if settings.get("keep_columns"):
            kept = connection.table("inp_gridres__kept_columns").df()
            if taken := sorted(set(kept) & set(outages) - {"outage_id"}):
                raise SettingsError(f"keep_columns: there already is a column called {taken[0]}. Leave that one out.")
            outages = outages.merge(kept, on="outage_id", how="left")
        notes = connection.table("inp_gridres__outage_notes").filter("kind != 'found'")
        return _annotated(outages, connection.table("inp_gridres__outage_rows"), notes.select("source_file, note"))


def read_weather(path: Paths, **settings: Any) -> pd.DataFrame:
    """One row for each station and instant, in UTC, mph and inches, from files in any mix of the known formats.

    Args:
        path: a file, folder or glob of weather records, or a list of them.
        **settings: any of docs/settings.md, such as `timezone`, `stations` or `weather_units`.

    Returns:
        The columns of the table `weather_readings`, with the station's name and place. A daily summary has `is_daily`,
        a `local_date` in place of `observed_at`, and the day's highest wind.
        `attrs["set_aside"]` counts, by reason, the rows of which some
        value was dropped, and `attrs["notes"]` lists what was assumed.

    Raises:
        InputError: a file cannot be read, or could mean two things.
        SettingsError: a setting is wrong or missing.
    """
    with _built(
        "weather", path, settings, ["weather_readings", "daily_weather", "stations", "weather_rejects"]
    ) as connection:
        readings = connection.sql(_WEATHER).df()
        notes = connection.table("inp_gridres__stations").select("station, note")
        return _annotated(readings, connection.table("inp_gridres__weather_rejects"), notes)


@contextmanager
def _built(kind: str, path: Paths, settings: dict[str, Any], inputs: list[str]) -> Iterator[duckdb.DuckDBPyConnection]:
    checked = validate(settings | {kind: path}, Path.cwd(), f"read_{kind}")
    with scratch() as warehouse:
        build(checked, warehouse, [f"inp_gridres__{name}" for name in inputs])
        with connect_to_write(warehouse) as connection:
            yield find_tables(connection)


def _annotated(frame: pd.DataFrame, judged: duckdb.DuckDBPyRelation, noted: duckdb.DuckDBPyRelation) -> pd.DataFrame:
    counts = judged.filter("reason is not null").aggregate("reason, count(*)").order("reason").fetchall()
    notes = noted.order("all").fetchall()
    frame.attrs = {"set_aside": dict(counts), "notes": [f"{subject}: {note}" for subject, note in notes if note]}
    return frame
