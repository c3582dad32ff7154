"""What the tables with rows for each area share."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import ArrayLike

from grid_resilience.tables import NUMBER, TEXT, beside

Row = dict[str, Any]

NO_CUSTOMERS = "The extract has no counts of customers. Name their header in columns."
NEEDS_SINGLE_OUTAGES = "This needs single outages, which counts of customers out do not give."


def each_area(areas: pd.DataFrame, *frames: pd.DataFrame) -> Iterator[tuple[Any, ...]]:
    """Each row of `areas` in order of name, followed by its rows of every frame, which may be none."""
    positions = [frame.groupby("area").indices for frame in frames]
    for area in areas.sort_values("area").itertuples(index=False):
        yield (
            area,
            *(frame.iloc[_as_slice(rows.get(area.area, ()))] for frame, rows in zip(frames, positions, strict=True)),
        )


def _as_slice(positions: Any) -> Any:
    """Where the rows lie together, since pandas takes a slice several times as fast."""
    if not len(positions):
        return slice(0)
    return slice(positions[0], positions[-1] + 1) if positions[-1] - positions[0] + 1 == len(positions) else positions


def stacked(parts: Sequence[Mapping[str, Any]], schema: pa.Schema) -> pa.Table:
    """`to_table` of the areas' columns, one area under another. A part's first column gives its length."""
    lengths = [len(next(iter(part.values()))) for part in parts]

    def column(field: pa.Field) -> pa.ChunkedArray | pa.Array:
        given = [(part.get(field.name), length) for part, length in zip(parts, lengths, strict=True)]
        if field.type == NUMBER:
            numbers = np.concatenate([[], *(np.full(length, np.nan) if own is None else own for own, length in given)])
            return pa.array(numbers, mask=~np.isfinite(numbers))
        chunks = [
            pa.nulls(length, field.type) if own is None else pa.array(own, field.type, from_pandas=True)
            for own, length in given
        ]
        return pa.chunked_array(chunks, field.type).combine_chunks()

    return pa.table([column(field) for field in schema], schema=schema)


def of_single_outages(table_of: Callable[[pd.DataFrame], pa.Table], areas: pd.DataFrame) -> pa.Table:
    """`table_of(areas)`, for a table that counts of customers out cannot fill.

    With counts every place has the same NULL rows, so they are made once, and each of their notes is the reason.
    """
    if areas.empty or areas.outages.notna().any():
        return table_of(areas)
    one = table_of(areas[:1])
    rows = one.take(np.tile(np.arange(len(one)), len(areas)))
    columns = {name: pa.repeat(NEEDS_SINGLE_OUTAGES, len(rows)) for name in one.column_names if name.endswith("note")}
    return beside(rows, pa.table(columns | {"area": pa.array(np.repeat(sorted(areas.area), len(one)), TEXT)}))


def join_notes(notes: Iterable[str | None]) -> str | None:
    """The different sentences among the notes, in order."""
    return " ".join(dict.fromkeys(note for note in notes if isinstance(note, str))) or None


def notes_where(reasons: Mapping[str, ArrayLike]) -> list[str | None]:
    """For each row, the sentences whose flag is set in it."""
    flags = np.array([np.asarray(flag, bool) for flag in reasons.values()])
    _, first, kind = np.unique(2 ** np.arange(len(flags)) @ flags, return_index=True, return_inverse=True)
    return np.array([" ".join(compress(reasons, flags[:, row])) or None for row in first], object)[kind].tolist()


def with_interval(name: str, value: Any, interval: Iterable[float]) -> Row:
    low, high = interval
    return {name: float(value), f"{name}_low": low, f"{name}_high": high}


def number_fields(*names: str) -> list[tuple[str, pa.DataType]]:
    return [(name, NUMBER) for name in names]


def interval_fields(*names: str) -> list[tuple[str, pa.DataType]]:
    return number_fields(*(name + suffix for name in names for suffix in ("", "_low", "_high")))
