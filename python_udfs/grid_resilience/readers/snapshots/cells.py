"""The cells of each role, out of a table's columns. Plain times and counts are typed, and the rest stay text."""

from collections.abc import Iterator

import duckdb

from grid_resilience.readers import limits
from grid_resilience.readers.columns import column_batches
from grid_resilience.readers.sheet import RowLimit
from grid_resilience.readers.snapshots.headers import Header

NAMING_ROLES = ("fips", "place", "state", "part")
_PLAIN_TIME = r"(19|20)\d\d-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?"
_PLAIN_COUNT = r"\d{1,12}([.]0)?"


def role_batches(
    connection: duckdb.DuckDBPyConnection, header: Header, states: list[int] | None
) -> Iterator[duckdb.DuckDBPyRelation]:
    """The rows of the wanted `states` (FIPS codes; None for all), a batch at a time."""
    RowLimit(limits.MAX_OUTAGE_ROWS, "snapshots").count(header.sheet)
    cells = {role: [f"c{at}" for at in positions] for role, positions in header.positions.items()}
    *date, time = cells["time"]
    if date:
        time = f"concat_ws(' ', regexp_replace(trim({date[0]}), '[ T]00:00(:00)?$', ''), trim({time}))"
    (count,), (served,) = cells["customers_out"], cells.get("customers_served", ["null::varchar"])
    names = (" || ' / ' || ".join(cells.get(role, ["''"])) + f" as {role}" for role in NAMING_ROLES)
    columns = f"""
        line, {", ".join(names)},
        if(regexp_full_match({time}, '{_PLAIN_TIME}'), try_cast({time} as timestamp), null) as clock_at,
        if(clock_at is null, trim({time}), null) as time_text,
        if(regexp_full_match({count}, '{_PLAIN_COUNT}'), try_cast({count} as bigint), null) as customers,
        if(customers is null, nullif(trim({count}), ''), null) as count_text,
        nullif(trim({served}), '') as served_text
    """
    is_record = f"case when {time}[:1] between '0' and '9' then true else not ({_is_no_record(header)}) end"
    for batch in column_batches(header.sheet, header.line, len(header.cells)):
        rows = connection.from_arrow(batch)
        if states and "fips" in cells:
            codes = ", ".join(map(str, states))
            rows = rows.filter(f"coalesce(try_cast({cells['fips'][0]} as integer) // 1000 in ({codes}), true)")
        yield rows.filter(is_record).select(columns)


def _is_no_record(header: Header) -> str:
    """SQL that is true of a rule, a note alone on its line, a closing total and a repeat of the header."""
    every = ", ".join(f"trim(c{at})" for at in range(len(header.cells)))
    filled = rf"list_filter([{every}], lambda cell: regexp_matches(cell, '[\pL\pN]'))"
    named = (header.positions[role][-1] for role in ("time", "customers_out"))
    is_header = " and ".join(
        f"lower(trim(c{at})) = lower({duckdb.ConstantExpression(header.cells[at])})" for at in named
    )
    return f"""
        len({filled}) = 0 or ({is_header}) or starts_with(c0, '#')
        or (len({filled}) = 1 and not regexp_matches({filled}[1], '^[0-9]'))
        or regexp_full_match({filled}[1], '(?i)(grand |sub)?totals?:?')
    """
