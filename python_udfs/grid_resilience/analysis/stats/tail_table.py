"""The power-law tests of every area, as the table `tail_tests`."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats.by_area import Row, each_area, join_notes, number_fields
from grid_resilience.analysis.stats.risk_tables import event_costs
from grid_resilience.analysis.stats.tail import (
    PLAUSIBLE_ABOVE,
    Mapper,
    TailTest,
    fixed_cutoff_test,
    searched_cutoff_test,
)
from grid_resilience.tables import BOOLEAN, INTEGER, TEXT, to_table

NO_DIVISOR = "The cutoff per customer needs customers_served for this area."

TAIL_TESTS = pa.schema(
    [
        ("area", TEXT),
        ("cutoff_kind", TEXT),
        *number_fields("cutoff", "cutoff_total"),
        ("tail_events", INTEGER),
        *number_fields("alpha", "ks_distance", "p_value"),
        ("samples", INTEGER),
        ("is_plausible", BOOLEAN),
        ("note", TEXT),
    ]
)


def tail_tests_table(events: pd.DataFrame, risks: pd.DataFrame, seed: int, threads: int | None) -> pa.Table:
    """`risks` holds the rows of the table `risk`."""
    with ThreadPoolExecutor(threads) as pool:
        rows = [row for risk, own in each_area(risks, events) for row in _rows(risk, own, seed, pool.map)]
    return to_table(rows, TAIL_TESTS)


def _rows(risk: Any, events: pd.DataFrame, seed: int, mapper: Mapper) -> list[Row]:
    per_customer = pd.notna(risk.c_large)
    searched = fixed = TailTest(note=risk.note)
    if pd.notna(risk.large_cost_events):
        costs = event_costs(events, per_customer)
        searched = searched_cutoff_test(costs, seed, mapper=mapper)
        fixed = fixed_cutoff_test(costs, risk.c_large if per_customer else risk.c_large_total, seed, mapper=mapper)
    rows = []
    for kind, test in (("searched", searched), ("c_large", fixed)):
        row = {"area": risk.area, "cutoff_kind": kind, **test._asdict()}
        if test.cutoff is not None and test.p_value is not None:
            row["cutoff"] = test.cutoff if per_customer else None
            row["cutoff_total"] = test.cutoff * (risk.customers_served if per_customer else 1)
            row["is_plausible"] = test.p_value > PLAUSIBLE_ABOVE
            row["note"] = join_notes([test.note, None if per_customer else NO_DIVISOR])
        rows.append(row)
    return rows
