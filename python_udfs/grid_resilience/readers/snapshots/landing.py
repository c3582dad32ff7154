"""The table lnd_gridres__snapshots: the rows of the chosen places, each with its area."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb
import pyarrow as pa

from grid_resilience.errors import InputError
from grid_resilience.readers.paths import find_files
from grid_resilience.readers.relations import relation_columns, relation_sheet
from grid_resilience.readers.snapshots import places as naming
from grid_resilience.readers.snapshots.places import Place
from grid_resilience.readers.snapshots.scan import Scanner
from grid_resilience.readers.snapshots.states import STATE_LETTERS, STATE_NAMES
from grid_resilience.settings import Settings
from grid_resilience.tables import BOOLEAN, INTEGER, NUMBER, TEXT, TIMESTAMP, to_stream, to_table

_CELLS = {"fips": TEXT, "place": TEXT, "state": TEXT}
_OF_PLACES = {
    "area": TEXT,
    "area_name": TEXT,
    "county": TEXT,
    "state_name": TEXT,
    "state_letters": TEXT,
    "given_station": TEXT,
    "latitude": NUMBER,
    "longitude": NUMBER,
}
_OF_FILES = {"file_number": INTEGER, "source_file": TEXT, "is_utc": BOOLEAN, "is_eaglei": BOOLEAN}
_OF_ROWS = {"line": INTEGER, "clock_at": TIMESTAMP, "time_text": TEXT, "customers": INTEGER, "count_text": TEXT}
SCHEMA = pa.schema(_OF_PLACES | _OF_FILES | _OF_ROWS)

Cells = tuple[str, str, str]


def snapshot_rows(settings: Settings, relation: Any = None) -> pa.Table | pa.RecordBatchReader:
    """`relation` is lnd_gridres__relation."""
    has_rows = settings.snapshots or relation_sheet(settings, "snapshots_relation", relation)
    return to_stream(_batches(settings, relation), SCHEMA) if has_rows else SCHEMA.empty_table()


def _batches(settings: Settings, relation: Any) -> Iterator[pa.RecordBatch]:
    """On a connection of its own, so that the rows can still be read while the warehouse's is writing them."""
    with TemporaryDirectory(prefix="gridres-snapshots-") as folder, duckdb.connect() as connection:
        connection.execute("set enable_progress_bar = false; set memory_limit = '1GB'; set timezone = 'UTC'")
        connection.execute("set temp_directory = ?", [folder])
        if settings.threads:
            connection.execute("set threads = ?", [settings.threads])
        files = _files(settings, relation, Path(folder))

        def scan(states: list[int] | None) -> tuple[Scanner, dict[Cells, Place]]:
            scanner = Scanner(connection, Path(folder), states)
            for path, name in files:
                scanner.add_file(path, name, settings.outage_encoding)
            written = connection.read_parquet(scanner.parts).select(", ".join(_CELLS)).distinct().fetchall()
            return scanner, {cells: naming.place_of(*cells) for cells in sorted(written)}

        states = naming.scan_filter(settings.snapshot_places)
        scanner, places = scan(states)
        if not places and not states:
            raise InputError(f"{files[0][1]}: there are no rows below the header. Check the setting snapshots.")
        chosen: set[str] = set()
        for name in settings.snapshot_places:
            if not (areas := naming.matching(name, places.values(), "snapshot_places")):
                raise naming.no_such_place(name, (places or scan(None)[1]).values(), "snapshot_places")
            chosen |= areas
        places = {cells: place for cells, place in places.items() if not chosen or place.area in chosen}
        _refuse_blank_places(connection, scanner, places)
        sources = [
            {"file_number": number, "source_file": name, "is_utc": header.is_utc, "is_eaglei": header.is_eaglei}
            for number, (name, header) in enumerate(scanner.sources)
        ]
        connection.from_arrow(_described(places, settings, relation)).create("places")
        connection.from_arrow(to_table(sources, pa.schema(_OF_FILES))).create("files")
        connection.read_parquet(scanner.parts).create_view("landed")
        rows = connection.sql(
            f"select {', '.join(SCHEMA.names)} from landed join places using ({', '.join(_CELLS)}) "
            "join files using (file_number)"
        )
        yield from (batch.cast(SCHEMA) for batch in rows.to_arrow_reader(250_000))


def _files(settings: Settings, relation: Any, folder: Path) -> list[tuple[Path, str]]:
    if not settings.snapshots_relation:
        return [(path, path.name) for path in find_files(settings.snapshots, "snapshots")]
    path = folder / "relation.parquet"
    relation_columns("snapshots_relation", relation.filter("setting = 'snapshots_relation'")).write_parquet(str(path))
    return [(path, settings.snapshots_relation)]


def _refuse_blank_places(connection: duckdb.DuckDBPyConnection, scanner: Scanner, places: dict[Cells, Place]) -> None:
    if ("", "", "") in places and len(places) > 1:
        blank = connection.read_parquet(scanner.parts).filter("fips || place || state = ''")
        number, line, time = blank.select("file_number, line, coalesce(clock_at::varchar, time_text)").fetchall()[0]
        where = f"line {line}" if line else f"the row of {time}"
        raise InputError(f"{scanner.sources[number][0]}, {where}: the place is blank. Name it, or delete the row.")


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
    rows = []
    for cells, place in places.items():
        position = coordinates.get(place.area.casefold()) or coordinates.get(place.name.casefold()) or (None, None)
        state = place.state or ""
        names = place.area, place.name, place.county, STATE_NAMES.get(state), STATE_LETTERS.get(state)
        rows.append(dict(zip(_CELLS | _OF_PLACES, (*cells, *names, stations.get(place.area), *position), strict=True)))
    return to_table(rows, pa.schema(_CELLS | _OF_PLACES))
