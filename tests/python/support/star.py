"""Holds the plain sums of resilience_bi to the reliability tables, in SQL that DuckDB and PostgreSQL both run."""

import math

from support.graph import MODEL_FILES

STAR = sorted(name for name in MODEL_FILES if name.startswith("gridres_bi__"))
TABLES = {
    "reliability": "year",
    "monthly_reliability": "month",
    "reliability_by_cause": "year, cause",
    "reliability_by_circuit": "year, circuit",
}
_AMOUNTS = ["interruptions", "customers_interrupted", "customer_minutes"]


def compare_sums(rows):
    """`rows` runs a query. Returns the number of figures compared, and those that differ."""
    compared, wrong = 0, []
    for table, key in TABLES.items():
        for with_days in ("true", "false"):
            # An area's SAIDI may be over its own customers, so by area only the amounts are plain sums.
            for by, areas, measures in (
                (key, "=", [*_AMOUNTS, "saidi_minutes", "saifi"]),
                (f"area, {key}", "!=", _AMOUNTS),
            ):
                sums = ", ".join(f"sum({measure})" for measure in measures)
                found = rows(
                    f"select {by}, {sums} from resilience_bi.interruptions "
                    f"where {with_days} or not is_major_event_day group by {by}"
                )
                filed = rows(
                    f"select {by}, {', '.join(measures)} from resilience.{table} "
                    f"where area {areas} 'all' and includes_major_event_days = {with_days}"
                )
                width = len(measures)
                found, filed = ({row[:-width]: row[-width:] for row in each} for each in (found, filed))
                # Counts of customers out have no causes or circuits.
                for group in (filed.keys() | found.keys()) if filed else ():
                    for ours, theirs in zip(found.get(group, [0] * width), filed.get(group, [0] * width), strict=True):
                        compared += 1
                        if not math.isclose(ours or 0, theirs or 0, rel_tol=1e-9):
                            wrong.append((table, with_days, group, ours, theirs))
    return compared, wrong
