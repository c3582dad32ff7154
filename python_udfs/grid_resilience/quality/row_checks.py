"""The built-in expectations. Staging decides what is wrong with a row; these decide how much of it is too much."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class RowCheck:
    """An expectation on one column of `ExtractRows`, which skips the rows where that column is NULL."""

    name: str
    type: str
    column: str
    kwargs: dict[str, Any]
    all_clear: str
    problem: str
    remedy: str
    # The column to show beside an example line; by default, why the row was set aside.
    shown: str | None = None


def _set_aside(name: str, reasons: list[str], all_clear: str, problem: str, remedy: str) -> RowCheck:
    return RowCheck(
        name, "expect_column_values_to_not_be_in_set", "outcome", {"value_set": reasons}, all_clear, problem, remedy
    )


ROW_CHECKS = [
    _set_aside(
        "start_times",
        ["missing_start", "unreadable_start"],
        "Every row has a start that can be read.",
        "set aside with a start that is blank or not a time",
        "Correct them, or name the right header under columns.",
    ),
    _set_aside(
        "restore_times",
        ["missing_restore", "unreadable_restore"],
        "Every row has a restore that can be read.",
        "set aside with a restore that is blank or not a time",
        "Export again once these outages are closed, or name the right header under columns.",
    ),
    _set_aside(
        "restore_after_start",
        ["restore_before_start"],
        "No restore comes before its start.",
        "set aside with the restore before the start",
        "Check date_order, and that start and restore are the right columns and on the same clock.",
    ),
    _set_aside(
        "customer_counts",
        ["negative_customers", "unreadable_customers"],
        "Every count of customers is a whole number, 0 or more.",
        "set aside with a count of customers that is negative or not a whole number",
        "Correct them, or name the right header under columns.",
    ),
    _set_aside(
        "readable_rows",
        ["wrong_cell_count", "cut_off", "unreadable_planned"],
        "Every row lines up with its header, and every planned flag is understood.",
        "set aside as unreadable",
        "The table rejected_rows of a run has each row as it was read.",
    ),
    _set_aside(
        "duplicate_rows",
        ["duplicate"],
        "No row repeats another.",
        "set aside as a repeat of another",
        "Each outage counts once. Check the query behind the extract; if equal rows each have their own customers, "
        "set rows_are: parts.",
    ),
    _set_aside(
        "short_outages",
        ["too_short"],
        "No outage is shorter than min_outage_minutes.",
        "set aside as shorter than min_outage_minutes",
        "Check that the times have their hours and minutes, and the unit of a duration.",
    ),
    RowCheck(
        "future_times",
        "expect_column_values_to_be_between",
        "days_until_restore",
        {"max_value": 1},
        "No outage lies in the future.",
        "with a restore in the future",
        "They are used as written. Check date_order and that the restore is not an estimate, or set period_end.",
        shown="restored_at",
    ),
    RowCheck(
        "blank_customers",
        "expect_column_values_to_be_in_set",
        "customers_entry",
        {"value_set": ["given"]},
        "No count of customers is blank.",
        "with a blank count of customers",
        "They count as 0, so customer hours and SAIDI are too low. Fill them in, or name another header under columns.",
    ),
]
