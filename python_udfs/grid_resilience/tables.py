"""Arrow tables with fixed types, which is what every Python model returns."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

TEXT = pa.string()
INTEGER = pa.int64()
NUMBER = pa.float64()
BOOLEAN = pa.bool_()
DATE = pa.date32()
TIMESTAMP = pa.timestamp("us")


def to_table(rows: pd.DataFrame | Iterable[Mapping[str, Any]], schema: pa.Schema) -> pa.Table:
    """The rows under `schema`, whose types hold even with no rows. NaN, infinity and absent columns become NULL."""
    values: list[Any]
    if isinstance(rows, pd.DataFrame):
        values = [rows[name] if name in rows and len(rows) else [None] * len(rows) for name in schema.names]
    else:
        records = list(rows)
        values = [[record.get(name) for record in records] for name in schema.names]
    return pa.table([_column(column, field.type) for column, field in zip(values, schema, strict=True)], schema=schema)


def beside(left: pa.Table, right: pa.Table) -> pa.Table:
    """The columns of two tables of the same rows. Where both have one, that of `right` takes its place."""
    return pa.table({name: table[name] for table in (left, right) for name in table.column_names})


def to_stream(batches: Iterator[pa.RecordBatch], schema: pa.Schema) -> pa.RecordBatchReader:
    """Makes the first batch at once: Arrow wraps a later error in a traceback, and most faults show at the start."""
    return pa.RecordBatchReader.from_batches(schema, chain(list(islice(batches, 1)), batches))


def _column(values: Any, kind: pa.DataType) -> pa.Array:
    if isinstance(values, list):
        column = pa.array([v.item() if isinstance(v, np.number) else v for v in values], from_pandas=True).cast(kind)
    else:
        column = pa.array(values, from_pandas=True).cast(kind)
    return pc.if_else(pc.is_finite(column), column, None) if pa.types.is_floating(kind) else column
