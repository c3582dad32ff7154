"""One file's rows into one Parquet file: by DuckDB's own scan where it can read the file, and else as any sheet."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import duckdb
import pyarrow as pa

from grid_resilience.errors import InputError
from grid_resilience.readers import limits
from grid_resilience.readers.opening import open_sheets
from grid_resilience.readers.sheet import RowLimit, Sheet
from grid_resilience.readers.snapshots.headers import Header, find_header, no_header, read_header
from grid_resilience.readers.text_sheet import TextSheet

# A file up to this size that holds anything unusual is read again as a sheet, which knows each row's line.
SMALL_FILE_BYTES = 5_000_000
_BATCH_ROWS = 100_000
_PLAIN_TIME = r"(19|20)\d\d-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?"


class Scanner:
    """Writes the rows of the wanted `states` (FIPS codes; None for all) to numbered files in `folder`."""

    def __init__(self, connection: duckdb.DuckDBPyConnection, folder: Path, states: list[int] | None) -> None:
        self._connection, self._folder, self._states = connection, folder, states
        self.parts: list[str] = []
        self.sources: list[tuple[str, Header]] = []

    def add_file(self, path: Path, name: str, encoding: str | None = None) -> None:
        sheets = list(open_sheets(path, name, encoding))
        tables = [(sheet, header) for sheet in sheets if (header := find_header(sheet))]
        if not tables:
            raise no_header(name)
        if len(sheets) == 1 and not encoding and self._scanned(path, *tables[0]):
            return
        for sheet, header in tables:
            RowLimit(limits.MAX_OUTAGE_ROWS, "snapshots").count(sheet)
            schema = pa.schema({"line": pa.int64()} | {f"c{n}": pa.string() for n in header.positions.values()})
            faults: list[InputError] = []
            batches = pa.RecordBatchReader.from_batches(schema, _batches(sheet, header, schema, faults))
            self._write(self._connection.from_arrow(batches), header)
            if faults:
                raise faults[0]
            self._keep(sheet.name, header)

    def _scanned(self, path: Path, sheet: Sheet, header: Header) -> bool:
        """False if the file must be read as a sheet."""
        is_small = path.stat().st_size <= SMALL_FILE_BYTES
        try:
            rows = self._native_rows(path, sheet, header)
            if rows is None:
                return False
            part = self._write(rows.select("*, null::bigint as line"), header)
            if self._connection.read_parquet(part).filter("coalesce(time_text, count_text) is not null").limit(1):
                if is_small:
                    return False
                # Numbering takes the scan down to one core, so it is done only when a message may need a line.
                self._write(rows.select(f"*, row_number() over () + {header.line} as line"), header)
        except (duckdb.InvalidInputException, duckdb.IOException, duckdb.ConversionException):
            return False
        self._keep(sheet.name, header)
        return True

    def _native_rows(self, path: Path, sheet: Sheet, header: Header) -> duckdb.DuckDBPyRelation | None:
        """The file's cells as text, in columns c0, c1 and so on."""
        with path.open("rb") as file:
            magic = file.read(4)
        # DuckDB takes every path for a pattern.
        literal = re.sub(r"[*?\[]", r"[\g<0>]", str(path))
        names = [f"c{number}" for number in range(len(header.cells))]
        if magic == b"PAR1":
            cells = ", ".join(f"#{number}::varchar as {name}" for number, name in enumerate(names, start=1))
            return self._connection.read_parquet(literal, hive_partitioning=False).select(cells)
        if not isinstance(sheet, TextSheet) or header.line != 1:
            return None
        first = next(sheet.lines())[1]
        separator = next((mark for mark in ",\t;|" if read_header(1, first.split(mark)) is not None), None)
        if separator is None or magic.startswith((b"PK", b"BZh", b"\xfd7z", b"\xff\xfe", b"\xfe\xff")):
            return None
        return self._connection.read_csv(
            literal,
            header=True,
            auto_detect=False,
            sep=separator,
            quotechar='"',
            escapechar='"',
            columns=dict.fromkeys(names, "varchar"),
            compression="gzip" if magic.startswith(b"\x1f\x8b") else "none",
            hive_partitioning=False,
        )

    def _write(self, rows: duckdb.DuckDBPyRelation, header: Header) -> str:
        """Plain times and counts are typed here. Any other stays text, for inp_gridres__snapshots to read."""
        cell = {role: f"c{number}" for role, number in header.positions.items()}
        if self._states and "fips" in cell:
            codes = ", ".join(map(str, self._states))
            rows = rows.filter(f"coalesce(try_cast({cell['fips']} as integer) // 1000 in ({codes}), true)")
        time = cell["time"]
        if "date" in cell:
            time = f"concat_ws(' ', regexp_replace({cell['date']}, '[ T]00:00(:00)?$', ''), {cell['time']})"
        count = cell["count"]
        places = ", ".join(f"coalesce({cell.get(role, 'null')}, '') as {role}" for role in ("fips", "place", "state"))
        part = str(self._folder / f"{len(self.parts)}.parquet")
        rows.select(f"""
            {len(self.parts)} as file_number, line, {places},
            if(regexp_full_match({time}, '{_PLAIN_TIME}'), try_cast({time} as timestamp), null) as clock_at,
            if(clock_at is null, coalesce(trim({time}), ''), null) as time_text,
            if(regexp_full_match({count}, '[0-9]{{1,12}}([.]0)?'), try_cast({count} as bigint), null) as customers,
            if(customers is null, nullif(trim({count}), ''), null) as count_text
        """).write_parquet(part)
        return part

    def _keep(self, name: str, header: Header) -> None:
        self.parts.append(str(self._folder / f"{len(self.parts)}.parquet"))
        self.sources.append((name, header))


def _batches(sheet: Sheet, header: Header, schema: pa.Schema, faults: list[InputError]) -> Iterator[pa.RecordBatch]:
    """A fault goes to `faults`, since DuckDB would wrap one that is raised while it reads."""
    numbers = [int(name[1:]) for name in schema.names[1:]]
    rows = _records(sheet, header)
    try:
        while batch := list(islice(rows, _BATCH_ROWS)):
            columns = [[cells[n].strip() if n < len(cells) else "" for _, cells in batch] for n in numbers]
            yield pa.record_batch([[line for line, _ in batch], *columns], schema=schema)
    except InputError as fault:
        faults.append(fault)


def _records(sheet: Sheet, header: Header) -> Iterator[tuple[int, list[str]]]:
    """The rows below the header, without repeats of it, rules, totals and notes that stand alone on a line."""
    width = len(header.cells)
    for line, cells in sheet.rows():
        if line <= header.line or cells == header.cells:
            continue
        filled = [cell for cell in cells if any(map(str.isalnum, cell))]
        if not filled or (len(filled) == 1 and not filled[0].strip()[0].isdigit()):
            continue
        if re.fullmatch(r"\s*(grand |sub)?totals?:?\s*", filled[0], re.IGNORECASE):
            continue
        if "".join(cells[width:]).strip():
            raise InputError(
                f"{sheet.name}, line {line}: {len(cells)} cells under {width} headers. "
                "Put quotes around a value that holds a comma."
            )
        yield line, cells
