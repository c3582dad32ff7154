"""Rows that add up other rows, and would count their customers twice."""

import re

from duckdb import DuckDBPyRelation

from grid_resilience.errors import InputError
from grid_resilience.readers.outages.headers import words
from grid_resilience.readers.small_table import TOTALS

_WHOLE = re.compile(
    r"all( (areas|counties|places|regions|towns|utilities|companies))?|(state|system) ?wide|overall"
    r"|totals? (of|for|all) .*"
)
_TOLERANCE = 0.05


def is_total(name: str) -> bool:
    said = words(name)
    return bool(TOTALS & set(said[-1:]) or _WHOLE.fullmatch(" ".join(said)))


def check_totals(rows: DuckDBPyRelation, source: str) -> None:
    """Refuses a total that its places do not add up to, and a place that is always the sum of the others.

    `rows` has area, is_total, line, instant and customers.
    """
    sums = rows.aggregate("area, is_total, coalesce(sum(customers), 0), min(line)").order("area").fetchall()
    of_places = sum(customers for _, named_total, customers, _ in sums if not named_total)
    totals = [row for row in sums if row[1]]
    remedy = "List the places to read in snapshot_places"
    # Several totals may be those of regions, which no single one could match.
    if len(totals) == 1 and abs(totals[0][2] - of_places) > _TOLERANCE * of_places:
        area, _, customers, line = totals[0]
        raise InputError(
            f'{source}, line {line}: the counts of "{area}" add up to {customers:,}, and those of the places to '
            f"{of_places:,}. Is a place missing? {remedy}, or only the total."
        )
    for area, _, customers, line in sums if len(sums) > 2 and not totals else ():
        if 2 * customers != of_places:
            continue
        by_instant = rows.aggregate("instant, sum(customers) as summed, max(customers) as most, count(*) as places")
        if by_instant.aggregate("bool_and(summed = 2 * most) and max(places) > 2 and count(*) > 1").fetchall()[0][0]:
            raise InputError(
                f'{source}, line {line}: "{area}" always has the sum of the other places\' counts, so it may be their '
                f"total. {remedy}, with it or without."
            )
