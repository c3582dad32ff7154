"""The one row of int_gridres__planning. Each column is a list of the rows of one table."""

import pyarrow as pa

from grid_resilience.tables import BOOLEAN, INTEGER, NUMBER, TEXT


def _numbers(*names: str) -> dict[str, pa.DataType]:
    return dict.fromkeys(names, NUMBER)


def _ranges(*names: str) -> dict[str, pa.DataType]:
    return _numbers(*(name + end for name in names for end in ("", "_low", "_high")))


UNKNOWN_VALUE = "No outage has"  # begins the note of a project with a value that matches nothing
YEARLY = {
    "historic_hours": "historic_customer_hours_avoided_per_year",
    "expected_hours": "expected_customer_hours_avoided_per_year",
    "historic_cost": "historic_customer_cost_avoided_per_year",
    "expected_cost": "expected_customer_cost_avoided_per_year",
}
_BENEFITS = {
    "outages": INTEGER,
    **_ranges(*YEARLY.values(), "present_value_of_benefits"),
    **_numbers("historic_present_value_of_benefits", "present_value_of_costs", "beyond_table_share_percent"),
    **_numbers("restoration_cost_avoided_per_year", "present_value_of_restoration_cost_avoided"),
    **_numbers("worst_event_share_percent", "worst_major_event_share_percent"),
    **dict.fromkeys(("worst_event_id", "worst_major_event_id", "note"), TEXT),
}
PARTS = {
    "projects": pa.schema(
        {"project": TEXT, "filter": TEXT, "is_selected": BOOLEAN, "selected_in_histories_percent": NUMBER, **_BENEFITS}
    ),
    "plan": pa.schema(
        {
            "plan_for": TEXT,
            **dict.fromkeys(("projects", "histories", "price_year"), INTEGER),
            **_numbers("size_exponent", "history_share", "cause_share"),
            **_numbers("budget", "cost", "annual_cost", "lifetime_years", "levelised_cost_per_year"),
            **_numbers("upper_bound", "optimality_gap_percent", "expected_share_percent", "historic_share_percent"),
            **_BENEFITS,
        }
    ),
    "frontier": pa.schema(
        {
            **_numbers("budget", "cost"),
            "projects": INTEGER,
            **_numbers(YEARLY["expected_hours"], YEARLY["historic_hours"], "net_present_value"),
            **_numbers("upper_bound", "optimality_gap_percent"),
        }
    ),
    "backtest": pa.schema(
        {
            "strategy": TEXT,
            "first_test_year": INTEGER,
            **_numbers("earlier_years", "later_years"),
            "projects": INTEGER,
            "cost": NUMBER,
            **_numbers(
                *(
                    f"{side}_{figure}"
                    for figure in ("customer_hours_per_year", "share_percent", "customer_cost_per_year")
                    for side in ("promised", "delivered")
                )
            ),
            "note": TEXT,
        }
    ),
    "outages": pa.schema({"outage_id": TEXT, **_numbers("keep_share", "customers_share", "duration_share")}),
}


def as_row(**parts: pa.Table) -> pa.Table:
    """A part that is not given has no rows."""
    columns = {}
    for name, schema in PARTS.items():
        rows = parts.get(name, schema.empty_table())
        structs = pa.StructArray.from_arrays([column.combine_chunks() for column in rows.columns], fields=list(schema))
        columns[name] = pa.ListArray.from_arrays([0, len(rows)], structs)
    return pa.table(columns)
