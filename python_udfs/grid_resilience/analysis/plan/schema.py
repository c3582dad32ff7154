"""The columns of the plan's tables."""

import pyarrow as pa

from grid_resilience.tables import BOOLEAN, INTEGER, NUMBER, TEXT


def _numbers(*names: str) -> dict[str, pa.DataType]:
    return dict.fromkeys(names, NUMBER)


def _ranges(*names: str) -> dict[str, pa.DataType]:
    return _numbers(*(name + end for name in names for end in ("", "_low", "_high")))


def _rows(columns: dict[str, pa.DataType]) -> pa.DataType:
    return pa.list_(pa.struct(columns))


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
_OF_A_PROJECT = {
    **dict.fromkeys(("project", "filter", "unmatched_note"), TEXT),
    "is_selected": BOOLEAN,
    "build_year": INTEGER,
    "selected_in_histories_percent": NUMBER,
}
_OF_THE_PLAN = {
    "plan_for": TEXT,
    **dict.fromkeys(("projects", "histories", "price_year", "first_year", "last_year"), INTEGER),
    **_numbers("size_exponent", "history_share", "cause_share"),
    **_numbers("budget", "cost", "annual_cost", "levelised_cost_per_year"),
    **_numbers("upper_bound", "optimality_gap_percent", "expected_share_percent", "historic_share_percent"),
}
# The lists on the plan's row.
PARTS = {
    "years": _rows(
        {
            "year": INTEGER,
            **_numbers("budget", "cost"),
            **dict.fromkeys(("projects", "projects_in_service"), INTEGER),
            **_numbers(*YEARLY.values(), "annual_cost", "levelised_cost"),
        }
    ),
    "limits": _rows(
        {
            **dict.fromkeys(("name", "filter", "summed_column", "kind"), TEXT),
            "bound": NUMBER,
            "is_each_year": BOOLEAN,
            "achieved": NUMBER,
            "is_binding": BOOLEAN,
            "worth_forgone": NUMBER,
        }
    ),
    "frontier": _rows(
        {
            **_numbers("budget", "cost"),
            "projects": INTEGER,
            **_numbers(YEARLY["expected_hours"], YEARLY["historic_hours"], "net_present_value"),
            **_numbers("upper_bound", "optimality_gap_percent"),
            "builds": _rows({"project": TEXT, "build_year": INTEGER}),
        }
    ),
    "backtest": _rows(
        {
            "strategy": TEXT,
            "first_test_year": INTEGER,
            **_numbers("earlier_years", "later_years"),
            "projects": INTEGER,
            "cost": NUMBER,
            **_numbers("promised_customer_hours_per_year", "delivered_customer_hours_per_year"),
            **_numbers("promised_share_percent", "delivered_share_percent"),
            **_numbers("promised_customer_cost_per_year", "delivered_customer_cost_per_year"),
            "note": TEXT,
        }
    ),
    "touched_outages": _rows({"outage_id": TEXT, **_numbers("keep_share", "customers_share", "duration_share")}),
    "findings": _rows({"code": TEXT, "figure": NUMBER, "unit": TEXT, "sentence": TEXT}),
}
FIGURES = pa.schema(_OF_A_PROJECT | _OF_THE_PLAN | _BENEFITS)
APPRAISALS = pa.schema([*FIGURES, *PARTS.items()])
