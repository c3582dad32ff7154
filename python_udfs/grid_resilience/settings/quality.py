"""Settings for the checks on the extract and on the analysis. docs/quality.md explains each check."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from grid_resilience.settings.base import Group, Texts, as_list
from grid_resilience.settings.hints import nearest_hint


class Threshold(Group):
    """When a check warns and fails, by the share of what it looked at that is affected."""

    warn_above_percent: float = Field(0, ge=0, le=100, description="The check warns above this share.")
    fail_above_percent: float = Field(100, ge=0, le=100, description="It fails above this share; at 100, never.")
    fail_above_rows: int = Field(0, ge=0, description="So few rows are at most a warning, whatever their share.")


def _fails_above(percent: float, warn_above_percent: float = 0, rows: int = 10) -> Threshold:
    return Threshold(warn_above_percent=warn_above_percent, fail_above_percent=percent, fail_above_rows=rows)


_WARNS = Threshold()

_STOPS_ABOVE_5 = Threshold(fail_above_percent=5)
_ALWAYS_STOPS = Threshold(fail_above_percent=0)

# The doubts that single outages raise, and counts of customers out do not.
OUTAGE_DOUBTS = {
    "unread_times": _STOPS_ABOVE_5,
    "unread_flags": _STOPS_ABOVE_5,
    "unread_minutes": _STOPS_ABOVE_5,
    "overlapping_files": _STOPS_ABOVE_5,
    "several_rows": _STOPS_ABOVE_5,
    "durations_disagree": _STOPS_ABOVE_5,
    "elapsed_durations": _STOPS_ABOVE_5,
    "planned_codes": _STOPS_ABOVE_5,
    "zero_customers": _STOPS_ABOVE_5,
    "placeholder_times": _STOPS_ABOVE_5,
    "placeholder_counts": _STOPS_ABOVE_5,
    "placeholder_durations": _STOPS_ABOVE_5,
    "customers_over_served": _STOPS_ABOVE_5,
    "served_total": _STOPS_ABOVE_5,
    "maybe_planned": _WARNS,
    "repeated_rows": Threshold(warn_above_percent=1),
    "reader_notes": _WARNS,
}

# The kinds of doubt, which are judged by their stake. One that only warns never stops a run.
DOUBTS: dict[str, Threshold] = {
    **OUTAGE_DOUBTS,
    "empty_relations": _WARNS,
    # About the weather
    "stuck_wind": _WARNS,
    "wind_jumps": _WARNS,
    "mixed_wind": _WARNS,
    "clock_shift": _WARNS,
    "station_moved": _WARNS,
    "wind_sample": _WARNS,
    # About money
    "class_prices": _ALWAYS_STOPS,
    "price_years": _ALWAYS_STOPS,
    "money_units": _ALWAYS_STOPS,
    "lever_fractions": _ALWAYS_STOPS,
    "unused_numbers": _ALWAYS_STOPS,
    "project_totals": _ALWAYS_STOPS,
    "repeated_units": _ALWAYS_STOPS,
}

DEFAULT_THRESHOLDS = DOUBTS | {
    # On the rows
    "start_times": _fails_above(5),
    "restore_times": _fails_above(10),
    "restore_after_start": _fails_above(5),
    "customer_counts": _fails_above(5),
    "readable_rows": _fails_above(5),
    "duplicate_rows": Threshold(warn_above_percent=1),
    "short_outages": Threshold(warn_above_percent=50),
    "future_times": _fails_above(5),
    "blank_customers": _fails_above(50, warn_above_percent=5),
    # On the analysis
    "outages_kept": _ALWAYS_STOPS,
    "stale_records": _fails_above(25),
    "location_faults": _WARNS,
    "concurrent_customers_over_served": _WARNS,
    "served_areas": _WARNS,
    "changed_choices": _WARNS,
    "chained_events": _WARNS,
    "few_records": _WARNS,
    "unassigned_outages": Threshold(warn_above_percent=20),
    "weather_coverage": Threshold(warn_above_percent=10),
    "station_notes": _WARNS,
    "dropped_readings": Threshold(warn_above_percent=2),
    "impossible_wind": _WARNS,
    "skipped_hour_readings": _WARNS,
    # On counts of customers out
    "snapshot_rows": _WARNS,
    "parts_of_places": _fails_above(5, rows=0),
    "dropouts": _WARNS,
    "bridged_gaps": _WARNS,
    "stuck_counts": _WARNS,
    "snapshot_gaps": _WARNS,
    "coverage_jumps": _WARNS,
    # Against an earlier warehouse
    "drift_columns": _WARNS,
    "drift_outage_rate": Threshold(warn_above_percent=40),
    "drift_causes": Threshold(warn_above_percent=25),
    "changed_records": _WARNS,
    "vanished_records": _fails_above(5),
}
# Settings files may still name these.
REMOVED_CHECKS = ("missing_months",)


def _over_defaults(given: dict[str, Threshold]) -> dict[str, Threshold]:
    """Every check's thresholds, for int_gridres__checks to judge by."""
    merged = dict(DEFAULT_THRESHOLDS)
    for name, threshold in given.items():
        if name in REMOVED_CHECKS:
            continue
        if name not in merged:
            raise ValueError(f"there is no check {name}.{nearest_hint(name, merged) or ' See docs/quality.md.'}")
        changes = threshold.model_dump(exclude_unset=True)
        if "fail_above_percent" in changes:
            # Someone who asks for failure above 0% means it, however few the rows.
            changes.setdefault("fail_above_rows", 0)
        merged[name] = Threshold(**merged[name].model_dump() | changes)
    return merged


class AddedExpectation(Group):
    """One of Great Expectations' own expectations, to run on the extract's rows."""

    type: str = Field(pattern=r"^\w+$", description="Such as `expect_column_values_to_be_in_set`.")
    kwargs: dict[str, Any] = Field({}, description="Its arguments. They may also stand beside `type`.")
    name: str | None = Field(None, min_length=1, description="The check's name. By default its type and column.")
    severity: Literal["critical", "warning"] = Field("critical", description="Whether it fails or only warns.")

    @model_validator(mode="before")
    @classmethod
    def _gather_arguments(cls, given: Any) -> Any:
        if not isinstance(given, dict) or not isinstance(given.get("kwargs", {}), dict):
            return given
        arguments = {key: value for key, value in given.items() if key not in cls.model_fields}
        own = {key: value for key, value in given.items() if key in cls.model_fields}
        return own | {"kwargs": given.get("kwargs", {}) | arguments}

    @property
    def check_name(self) -> str:
        return self.name or (f"{self.type}({self.kwargs['column']})" if "column" in self.kwargs else self.type)


class QualitySettings(Group):
    """Quality checks"""

    check_thresholds: Annotated[dict[str, Threshold], AfterValidator(_over_defaults)] = Field(
        {},
        validate_default=True,
        description="A map from a check's name to its `warn_above_percent`, `fail_above_percent` and "
        "`fail_above_rows`. docs/quality.md lists the checks and their defaults.",
    )
    expectations: Annotated[list[AddedExpectation], BeforeValidator(as_list)] = Field(
        [], max_length=200, description="Your own Great Expectations on the extract's rows, or on counts."
    )
    allow_failed_checks: Texts = Field(
        [], description="Names of checks whose failure does not stop a run, or `all`. They still show as failed."
    )
    stop_on_failed_checks: bool = Field(
        True,
        description="With `false`, dbt only warns of a failed check, and builds the marts on that data. It still "
        "stops if no outage was kept, and `gridres run` always stops.",
    )

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        names = list(DEFAULT_THRESHOLDS)
        for expectation in self.expectations:
            if expectation.check_name in names:
                raise ValueError(f"two checks are named {expectation.check_name}. Give the expectation another name.")
            names.append(expectation.check_name)
        for name in self.allow_failed_checks:
            if name not in (*names, *REMOVED_CHECKS, "all"):
                hint = nearest_hint(name, names) or " See docs/quality.md."
                raise ValueError(f"allow_failed_checks names {name}, and there is no such check.{hint}")
        return self
