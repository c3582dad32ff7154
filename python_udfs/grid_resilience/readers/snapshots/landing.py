"""The table lnd_gridres__snapshots: the rows of the chosen places, each with its area."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb
import pyarrow as pa

from grid_resilience.errors import InputError
from grid_resilience.readers.relations import relation_sheet
from grid_resilience.readers.snapshots import places as naming
from grid_resilience.readers.snapshots.cells import NAMING_ROLES, role_batches
from grid_resilience.readers.snapshots.headers import Header, find_headers
from grid_resilience.readers.snapshots.places import Place
from grid_resilience.readers.snapshots.states import STATE_LETTERS, STATE_NAMES
from grid_resilience.readers.snapshots.totals import check_totals, is_total
from grid_resilience.settings import Settings
from grid_resilience.tables import BOOLEAN, INTEGER, NUMBER, TEXT, TIMESTAMP, to_stream, to_table

_CELLS = dict.fromkeys(NAMING_ROLES, TEXT)
_OF_PLACES = {
    "area": TEXT,
    "area_name": TEXT,
    "county": TEXT,
    "state_name": TEXT,
    "state_letters": TEXT,
    "given_station": TEXT,
    "latitude": NUMBER,
    "longitude": NUMBER,
    "part_name": TEXT,
}
_OF_FILES = {"file_number": INTEGER, "source_file": TEXT, "is_utc": BOOLEAN, "is_eaglei": BOOLEAN}
_OF_ROWS = {
    "line": INTEGER,
    "clock_at": TIMESTAMP,
    "time_text": TEXT,
    "customers": INTEGER,
    "count_text": TEXT,
    "served_text": TEXT,
}
SCHEMA = pa.schema(_OF_PLACES | _OF_FILES | _OF_ROWS)

Cells = tuple[str, str, str, str]


def snapshot_rows(settings: Settings, relation: Any = None) -> pa.Table | pa.RecordBatchReader:
    """`relation` is lnd_gridres__relation."""
    has_rows = settings.snapshots or relation_sheet(settings, "snapshots_relation", relation)
    if not has_rows:
        return SCHEMA.empty_table()
    return to_stream(_batches(find_headers(settings, relation), settings, relation), SCHEMA)


def _batches(headers: list[Header], settings: Settings, relation: Any) -> Iterator[pa.RecordBatch]:
    """On a connection of its own, so that the rows can still be read while the warehouse's is writing them."""
    with TemporaryDirectory(prefix="gridres-snapshots-") as folder, duckdb.connect() as connection:
        connection.execute("set enable_progress_bar = false; set memory_limit = '1GB'; set timezone = 'UTC'")
        connection.execute("set temp_directory = ?", [folder])
        if settings.threads:
            connection.execute("set threads = ?", [settings.threads])

        def scan(states: list[int] | None) -> dict[Cells, Place]:
            return _land(connection, headers, states, Path(folder))

        states = naming.scan_filter(settings.snapshot_places)
        places = scan(states)
        if not places and not states:
            raise InputError(f"{headers[0].sheet}: there are no rows below the header. Check the setting snapshots.")
        chosen: set[str] = set()
        for name in settings.snapshot_places:
            if not (areas := naming.matching(name, places.values(), "snapshot_places")):
                raise naming.no_such_place(name, (places or scan(None)).values(), "snapshot_places")
            chosen |= areas
        places = {cells: place for cells, place in places.items() if not chosen or place.area in chosen}
        _refuse_blank_places(connection, headers, places)
        if not chosen and not all(header.is_eaglei for header in headers):
            _check_totals(connection, places, headers[0].sheet.name)
        sources = [
            {"file_number": number, "source_file": one.sheet.name, "is_utc": one.is_utc, "is_eaglei": one.is_eaglei}
            for number, one in enumerate(headers)
        ]
        connection.from_arrow(_described(_without_totals(places), settings, relation)).create("places")
        connection.from_arrow(to_table(sources, pa.schema(_OF_FILES))).create("files")
        rows = connection.sql(
            f"select {', '.join(SCHEMA.names)} from landed join places using ({', '.join(_CELLS)}) "
            "join files using (file_number)"
        )
        yield from (batch.cast(SCHEMA) for batch in rows.to_arrow_reader(250_000))


def _land(
    connection: duckdb.DuckDBPyConnection, headers: list[Header], states: list[int] | None, folder: Path
) -> dict[Cells, Place]:
    """Makes the view `landed`, over files in `folder`, and gives each way in which a place is written there."""
    files: list[str] = []
    for number, header in enumerate(headers):
        for rows in role_batches(connection, header, states):
            files.append(str(folder / f"{len(files)}.parquet"))
            rows.select(f"{number} as file_number, *").write_parquet(files[-1])
    if not files:
        return {}
    landed = connection.read_parquet(files).create_view("landed")
    return {
        cells: naming.place_of(*cells[:3]) for cells in sorted(landed.select(", ".join(_CELLS)).distinct().fetchall())
    }


def _refuse_blank_places(
    connection: duckdb.DuckDBPyConnection, headers: list[Header], places: dict[Cells, Place]
) -> None:
    areas = {place.area for place in places.values()}
    if "all" in areas and len(areas) > 1:
        blank = "select file_number, line from landed where trim(fips || place || state) = '' order by all limit 1"
        ((number, line),) = connection.sql(blank).fetchall()
        raise InputError(f"{headers[number].sheet}, line {line}: the place is blank. Name it, or delete the row.")


def _check_totals(connection: duckdb.DuckDBPyConnection, places: dict[Cells, Place], source: str) -> None:
    """For a table of several places, each in one row at a time."""
    parts = _parts(places)
    if len(parts) < 2 or any(len(names) > 1 for names in parts.values()):
        return
    named = [(*cells, place.area, _is_total_place(cells)) for cells, place in places.items()]
    columns = pa.table([pa.array(column) for column in zip(*named, strict=True)], [*_CELLS, "area", "is_total"])
    rows = connection.view("landed").join(connection.from_arrow(columns), ", ".join(_CELLS))
    count = "coalesce(customers, try_cast(regexp_replace(count_text, '[,. ]', '', 'g') as bigint)) as customers"
    check_totals(rows.select(f"area, is_total, line, (clock_at, time_text) as instant, {count}"), source)


def _is_total_place(cells: Cells) -> bool:
    return any(map(is_total, cells[:3]))


def _part(cells: Cells) -> str:
    return " ".join(cells[3].casefold().split())


def _parts(places: dict[Cells, Place]) -> dict[str, set[str]]:
    parts = defaultdict(set)
    for cells, place in places.items():
        parts[place.area].add(_part(cells))
    return parts


def _without_totals(places: dict[Cells, Place]) -> dict[Cells, Place]:
    """A total, of places or of a place's parts, is read only where nothing that it adds up is."""
    places = {cells: place for cells, place in places.items() if not _is_total_place(cells)} or places
    totals = {cells for cells in places if any(map(is_total, cells[3].split(" / ")))}
    itemised = {place.area for cells, place in places.items() if cells not in totals}
    return {cells: place for cells, place in places.items() if cells not in totals or place.area not in itemised}


def _described(places: dict[Cells, Place], settings: Settings, relation: Any) -> pa.Table:
    """One row for each way in which a place is written."""
    stations: dict[str, str] = {}
    for name, station in settings.snapshot_stations.items():
        if not (areas := naming.matching(name, places.values(), "snapshot_stations")):
            raise naming.no_such_place(name, places.values(), "snapshot_stations")
        # A county's own station beats its state's.
        stations |= {area: station for area in areas if len(areas) == 1 or area not in stations}
    table = relation_sheet(settings, "snapshot_coordinates_relation", relation)
    source = table or (Path(settings.snapshot_coordinates) if settings.snapshot_coordinates else None)
    coordinates = naming.read_coordinates(source) if source else {}
    parts = _parts(places)
    rows = []
    for cells, place in places.items():
        position = coordinates.get(place.area.casefold()) or coordinates.get(place.name.casefold()) or (None, None)
        state = place.state or ""
        names = place.area, place.name, place.county, STATE_NAMES.get(state), STATE_LETTERS.get(state)
        part = _part(cells) if len(parts[place.area]) > 1 else None
        values = *cells, *names, stations.get(place.area), *position, part
        rows.append(dict(zip(_CELLS | _OF_PLACES, values, strict=True)))
    return to_table(rows, pa.schema(_CELLS | _OF_PLACES))
