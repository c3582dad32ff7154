"""Every weather file as one stream of text rows. Each is recognised by its content, never by its name."""

from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from itertools import chain, count
from pathlib import Path
from typing import Any

import pyarrow as pa

from grid_resilience.errors import InputError
from grid_resilience.readers import limits
from grid_resilience.readers.opening import open_sheets
from grid_resilience.readers.paths import find_files
from grid_resilience.readers.sheet import RowLimit, Sheet
from grid_resilience.readers.storms import holds_storms
from grid_resilience.readers.typed_sheets import ArrowSheet, Worksheet
from grid_resilience.readers.weather import (
    environment_canada,
    era5,
    iowa_mesonet,
    noaa_daily,
    noaa_ghcn_hourly,
    noaa_isd,
    noaa_isd_lite,
    noaa_isd_raw,
    noaa_lcd,
    open_meteo,
    open_meteo_json,
    plain,
)
from grid_resilience.readers.weather.advice import advice
from grid_resilience.readers.weather.blocks import Block, Header, blocks, typed_blocks
from grid_resilience.readers.weather.lines import SCHEMA, Lines, UnknownTableError
from grid_resilience.readers.weather.mapped import Layout, as_plain
from grid_resilience.settings.weather import WeatherSettings
from grid_resilience.tables import to_stream

# Each has NAME, recognises(header) and read(block, settings). The plain table asks least of a header, so it is last.
READERS = (
    environment_canada,
    noaa_lcd,
    noaa_isd,
    noaa_isd_lite,
    noaa_ghcn_hourly,
    noaa_daily,
    iowa_mesonet,
    open_meteo,
    era5,
    plain,
)


def weather_lines(settings: WeatherSettings, relation: Sheet | None = None) -> pa.RecordBatchReader:
    return to_stream(_batches(settings, relation), SCHEMA)


def _batches(settings: WeatherSettings, relation: Sheet | None) -> Iterator[pa.RecordBatch]:
    sheet_numbers = count(1)
    limit = RowLimit(limits.MAX_WEATHER_ROWS, "weather")
    layouts = [Layout(columns) for columns in settings.weather_columns]
    for source in [relation] if relation else _weather_files(settings):
        is_read = False
        is_named = isinstance(source, Sheet) or str(source) in settings.weather
        first_sheet = None
        for sheet, sheet_number in zip(_sheets(source), sheet_numbers, strict=False):
            limit.count(sheet)
            first_sheet = first_sheet or sheet
            has_readings = False
            for block in as_plain(_blocks(sheet, layouts), plain):
                try:
                    lines = block.section.reader.read(block, settings)
                except UnknownTableError as error:
                    raise InputError(f"{error} {advice(sheet, layouts)}") from None
                has_readings = has_readings or lines.has_readings
                yield _batch(lines, block, sheet_number)
            # Storm records may lie in the same folder, and notes in the same workbook. Nothing else is skipped.
            if has_readings or (not is_named and holds_storms(sheet)):
                is_read = True
            elif not isinstance(sheet, Worksheet):
                raise _no_readings(sheet.name, advice(sheet, layouts))
        if not is_read:
            raise _no_readings(source.name, advice(first_sheet, layouts))


def _sheets(source: Sheet | Path) -> Iterable[Sheet]:
    if isinstance(source, Sheet):
        return [source]
    return [open_meteo_json.Response(source)] if open_meteo_json.is_response(source) else open_sheets(source)


def _blocks(sheet: Sheet, layouts: list[Layout]) -> Iterator[Block]:
    """Headers that the user has named beat a known format. Numbered columns fit any table, so they come last."""
    reader_for = partial(_reader_for, [*(layout for layout in layouts if not layout.is_numbered), *READERS])
    if isinstance(sheet, ArrowSheet) and reader_for(Header(sheet.headers)) is plain and plain.is_typed(sheet):
        return typed_blocks(sheet, plain)
    found = blocks(noaa_isd_raw.recast(sheet), reader_for)
    if first := next(found, None):
        return chain([first], found)
    numbered = [layout for layout in layouts if layout.is_numbered]
    return blocks(sheet, partial(_reader_for, numbered)) if numbered and not holds_storms(sheet) else iter(())


def _no_readings(name: str, remedy: str) -> InputError:
    return InputError(
        f"{name}: found no readings of wind or precipitation in a known format "
        f"({', '.join(reader.NAME for reader in READERS)}). If it holds none, leave it out of the setting weather. "
        + remedy
    )


def _weather_files(settings: WeatherSettings) -> list[Path]:
    """The stations file often lies in the same folder, and so may JSON that is not Open-Meteo's."""
    stations = Path(settings.stations).resolve() if settings.stations else None
    files = find_files(settings.weather, "weather")
    others = {path for path in files if path.suffix.lower() == ".json" and not open_meteo_json.is_response(path)}
    files = [path for path in files if path not in others or str(path) in settings.weather] or files
    return [path for path in files if path.resolve() != stations or str(path) in settings.weather]


def _reader_for(readers: list[Any], header: Header) -> Any:
    return next((reader for reader in readers if reader.recognises(header)), None)


def _batch(lines: Lines, block: Block, sheet_number: int) -> pa.RecordBatch:
    columns = vars(lines) | {
        f"{name}_{part}": cells for name, measure in lines.measures.items() for part, cells in vars(measure).items()
    }
    columns |= {
        "sheet_number": sheet_number,
        "source_file": block.section.sheet_name,
        "source_line": pa.array(block.lines),
        "is_misaligned": block.is_misaligned(),
    }
    return pa.record_batch([_column(columns.get(f.name), f.type, len(block.lines)) for f in SCHEMA], schema=SCHEMA)


def _column(cells: Any, kind: pa.DataType, length: int) -> pa.Array:
    return cells if isinstance(cells, pa.Array) else _repeated(cells, kind, length)


# Most columns hold one value or none, the same in block after block.
@lru_cache(maxsize=64, typed=True)
def _repeated(value: Any, kind: pa.DataType, length: int) -> pa.Array:
    return pa.repeat(pa.scalar(value, kind), length)
