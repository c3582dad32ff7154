"""How a new extract differs from the one behind an earlier warehouse or a filing."""

import json
from typing import NamedTuple

import duckdb

from grid_resilience.quality.findings import EXAMPLES, counted, examples

# Below this many outages on either side, rates and shares differ by chance alone.
_ENOUGH_OUTAGES = 100
_TOO_FEW = f"Not checked: it takes {_ENOUGH_OUTAGES} outages on each side."

# Only the earlier outages within the span of the new extract can be expected in it.
_VIEWS = """
    create temporary view new_outages as from inp_gridres__outages where not is_planned;
    create temporary view old_outages as from int_gridres__compared_records where filing is not null and not is_planned;
    create temporary view expected as from old_outages
    where started_at between (select min(started_at) from new_outages) and (select max(started_at) from new_outages);
"""
# One that is now set aside has changed, if a row of the extract still has its id.
_DIFFERENCES = f"""
    select format('{{}} ({{}}, line {{}})', outage_id, source_file, source_line), count(*) over ()
    from int_gridres__record_changes
    where not is_today and reason = 'records' and outage_id in (select outage_id from expected)
        and ? = (change = 'changed' or incident_id in (select incident_id from inp_gridres__outage_rows) is true)
    order by started_at, outage_id
    limit {EXAMPLES}
"""


class Count(NamedTuple):
    """A row of int_gridres__check_counts."""

    check_name: str
    rows_affected: int
    rows_checked: int
    all_clear: str
    problem: str = ""
    remedy: str = ""


def add_drift(connection: duckdb.DuckDBPyConnection, earlier_headers: set[str]) -> None:
    """Adds the drift to the counts of a scratch warehouse, where int_gridres__checks judges it like any other check.

    The connection must find its tables by plain names, and have int_gridres__record_changes built from one filing.
    """
    connection.execute(_VIEWS)
    counts = [_columns(connection, earlier_headers), _outage_rate(connection), _causes(connection)]
    counts += _past_records(connection)
    connection.executemany(
        f"insert into int_gridres__check_counts ({', '.join(Count._fields)}) values (?, ?, ?, ?, ?, ?)", counts
    )


def _columns(connection: duckdb.DuckDBPyConnection, old: set[str]) -> Count:
    new = extract_headers(connection)
    changes = {"gone": sorted(old - new), "new": sorted(new - old)}
    problem = "; ".join(f"{kind}: {', '.join(headers)}" for kind, headers in changes.items() if headers)
    return Count(
        "drift_columns",
        len(old ^ new),
        len(old | new),
        "The columns are the same as before.",
        f"The columns differ from the earlier extract's ({problem}).",
        "Check that the export is the same, and that columns still names the right headers.",
    )


def extract_headers(connection: duckdb.DuckDBPyConnection) -> set[str]:
    files = connection.execute("select headers from inp_gridres__outage_files").fetchall()
    return {header for (headers,) in files for header in json.loads(headers) if header}


def _outage_rate(connection: duckdb.DuckDBPyConnection) -> Count:
    """Counts the percent by which the lesser rate is below the greater, so that half weighs as much as double."""
    old, new = _usual_rate(connection, "old_outages"), _usual_rate(connection, "new_outages")
    if not (old and new):
        return Count("drift_outage_rate", 0, 100, _TOO_FEW)
    rates = f"A usual day has {new:,.1f} outages, against {old:,.1f} before."
    remedy = "Unless the season explains it, check that the extract covers the same territory and kinds of outage."
    return Count("drift_outage_rate", round(100 * (1 - min(old, new) / max(old, new))), 100, rates, rates, remedy)


def _usual_rate(connection: duckdb.DuckDBPyConnection, outages: str) -> float | None:
    """Outages a day, with the busiest tenth of days cut down to the rest, since a storm is no drift."""
    query = f"""
        with days as (select started_at::date as day, count(*) as outages from {outages} group by day),
        limits as (
            select quantile_disc(outages, 0.9) as most, max(day) - min(day) + 1 as days from days
        )
        select sum(least(days.outages, limits.most)) / any_value(limits.days)
        from days cross join limits
        having sum(days.outages) >= {_ENOUGH_OUTAGES}
    """
    return next((rate for (rate,) in connection.execute(query).fetchall()), None)


def _causes(connection: duckdb.DuckDBPyConnection) -> Count:
    """Counts the new outages that would need another cause for the mix to be as before."""
    query = "select coalesce(cause, 'no cause'), count(*) from {} group by all"
    old, new = (dict(connection.execute(query.format(side)).fetchall()) for side in ("old_outages", "new_outages"))
    old_total, new_total = sum(old.values()), sum(new.values())
    if min(old_total, new_total) < _ENOUGH_OUTAGES:
        return Count("drift_causes", 0, new_total, _TOO_FEW)
    shares = {cause: (old.get(cause, 0) / old_total, new.get(cause, 0) / new_total) for cause in sorted(old | new)}
    moves = {cause: abs(after - before) for cause, (before, after) in shares.items()}
    largest = sorted(moves, key=lambda cause: -moves[cause])[:EXAMPLES]
    listed = "; ".join(f'"{cause}" from {shares[cause][0]:.0%} to {shares[cause][1]:.0%}' for cause in largest)
    return Count(
        "drift_causes",
        round(new_total * sum(moves.values()) / 2),
        new_total,
        "The mix of causes is the same as before.",
        f"The mix of causes has moved: {listed}.",
        "Unless the weather explains it, check for renamed causes, which exclude and scenarios may rely on.",
    )


def _past_records(connection: duckdb.DuckDBPyConnection) -> list[Count]:
    ((expected,),) = connection.execute("select count(*) from expected").fetchall()

    def count(name: str, is_changed: bool, what: str, remedy: str) -> Count:
        rows = connection.execute(_DIFFERENCES, [is_changed]).fetchall()
        affected = rows[0][1] if rows else 0
        of_all = f"of {counted(expected, 'earlier outage')} in the span of this extract {what}"
        all_clear = (
            f"None {of_all}." if expected else "Not checked: no earlier outage lies in the span of this extract."
        )
        problem = f"{affected:,} {of_all}: {examples([text for text, _ in rows], affected)}."
        return Count(name, affected, expected, all_clear, problem, remedy)

    return [
        count(
            "changed_records",
            True,
            "changed",
            "Check that the revisions are meant.",
        ),
        count(
            "vanished_records", False, "vanished", "Check that the export is complete, and that its ids are as before."
        ),
    ]
