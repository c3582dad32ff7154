"""Settings for areas, wind, events and their cost."""

import re
from contextlib import suppress
from datetime import date, datetime
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, NonNegativeFloat, model_validator

from grid_resilience.settings.base import FilePath, Group, as_list, relation_field

# Ahmad and Dobson (2025), in dollars of 2022.
STUDY_COST_PER_CUSTOMER_HOUR = 370.2

_LIKE_A_NUMBER = re.compile(r"[-+]?\d[\d\s,.']*([eE][-+]?\d+)?")
_IN_THOUSANDS = re.compile(r"\d{1,3}([\s,.']\d{3})+")

# The record chooses each of these whose key is absent. Under `method: study` they keep their defaults.
CHOSEN_SETTINGS = ("area_by", "wind_from", "event_link_hours", "event_link_km", "forecast_wind_ms")
LINK_LIMITS = ("event_link_hours", "event_link_km")

Trials = Annotated[list[Annotated[float, Field(gt=0, le=1e6)]], BeforeValidator(as_list), Field(max_length=12)]


def _number_or_path(value: Any) -> Any:
    """Reads 2200000, "2,200,000", "2.200.000" and "2.2e6" as a count, and leaves any other text to be a path."""
    text = str(value).strip()
    if not _LIKE_A_NUMBER.fullmatch(text):
        return value
    with suppress(ValueError):
        number = float(re.sub(r"\D", "", text) if _IN_THOUSANDS.fullmatch(text) else text)
        if 1 <= number < 1e12 and number.is_integer():
            return int(number)
    raise ValueError("give a whole number of customers, 1 or more, or the path of a CSV")


def _iso_date(value: Any) -> Any:
    """Year first only: 01/02/2024 has two readings, and pydantic would take a number for seconds since 1970."""
    if value is None or isinstance(value, date):
        return value
    try:
        return datetime.strptime(re.sub("[/.]", "-", str(value).strip()), "%Y-%m-%d").date()
    except ValueError:
        raise ValueError(f'"{value}" is not a date with the year first. Write it like 2024-12-31.') from None


def _no_limit(value: Any) -> Any:
    return None if str(value).strip().lower() in ("none", "null") else value


Date = Annotated[date | None, BeforeValidator(_iso_date)]
Limit = Annotated[Annotated[float, Field(gt=0, le=1e6)] | None, BeforeValidator(_no_limit)]


class AnalysisSettings(Group):
    """Areas and events"""

    method: Literal["default", "study"] = Field(
        "default",
        description="`study` gives the studies' own choices wherever no other setting is given: areas by station, "
        "plain overlap, least squares for the rate curve, hardening of all outages, and their rounding.",
    )
    customers_served: Annotated[int | FilePath | None, BeforeValidator(_number_or_path)] = Field(
        None,
        description="The whole utility's number of customers, or a CSV of `customers` by `area`, `circuit` or both, "
        "and optionally by `year`. Without it, results per customer are NULL.",
    )
    customers_served_relation: str | None = relation_field("customers_served")
    cost_per_customer_hour: float | None = Field(
        None,
        gt=0,
        description=f"What an hour without power costs a customer. Without it, the risk indices use one study's "
        f"{STUDY_COST_PER_CUSTOMER_HOUR} and money benefits are NULL.",
    )
    customer_costs: dict[str, NonNegativeFloat] = Field(
        {}, description="That cost for each customer class, on top of the seed `gridres_customer_costs`."
    )
    area_by: str = Field("station", min_length=1, description="`station`, `none`, or a header of the extract.")
    wind_from: Literal["area", "nearest"] = Field(
        "area",
        description="`area`: an area has one wind station, the nearest to most of its outages. `nearest`: each outage "
        "takes its wind and its hardening from its own nearest station, whatever `area_by` is.",
    )
    max_station_km: float = Field(50, gt=0, description="Outages farther from every wind station get none.")
    max_wind_gap_minutes: float = Field(
        201, gt=0, le=1e6, description="An outage farther than this from the nearest reading has no wind speed."
    )
    period_start: Date = Field(None, description="First local date to analyse. By default the first outage.")
    period_end: Date = Field(None, description="Last local date to analyse. By default the last outage.")
    event_link_hours: Limit = Field(
        None, description="For forming events only, an outage lasts at most this long. `none` is no limit."
    )
    event_link_km: Limit = Field(None, description="Outages are linked only within this distance. `none` is no limit.")
    try_link_hours: Trials = Field(
        [], description="Values of `event_link_hours` to compare in `link_trials`, and to choose from."
    )
    try_link_km: Trials = Field(
        [], description="Values of `event_link_km` to compare in `link_trials`, and to choose from."
    )
    allow_chained_events: bool = Field(
        False, description="Give risk, benefits and forecasts even where an event's starts span over 14 days."
    )
    medium_event_size: int = Field(3, ge=2, description="Events of this many outages or more are medium.")
    large_event_size: int = Field(16, ge=3, description="Events of this many outages or more are large.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.period_start and self.period_end and self.period_start > self.period_end:
            raise ValueError("period_start is after period_end. Swap them.")
        if self.medium_event_size >= self.large_event_size:
            raise ValueError("medium_event_size must be below large_event_size.")
        return self
