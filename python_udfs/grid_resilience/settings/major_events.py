"""The setting that names a storm or declares its days."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from grid_resilience.settings.analysis import Date
from grid_resilience.settings.base import Group, as_list

MAX_DAYS = 366


class MajorEvent(Group):
    name: str | None = Field(None, min_length=1)
    first_date: Date
    last_date: Date = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first_date is None:
            raise ValueError("first_date is empty. Write it like 2024-12-31.")
        days = ((self.last_date or self.first_date) - self.first_date).days + 1
        if days < 1:
            raise ValueError("first_date is after last_date. Swap them.")
        if days > MAX_DAYS:
            raise ValueError(f"it would last {days:,} days, and the most is {MAX_DAYS}. Check the years.")
        return self


class MajorEventSettings(Group):
    """Storms"""

    major_events: Annotated[list[MajorEvent], BeforeValidator(as_list)] = Field(
        [],
        description="A list of `name`, `first_date` and `last_date`, in local dates. With both dates, exactly those "
        "days are one storm. With `first_date` alone, the storm that holds that day takes the name.",
    )

    @field_validator("major_events")
    @classmethod
    def _apart(cls, events: list[MajorEvent]) -> list[MajorEvent]:
        spans = sorted((event.first_date, event.last_date or event.first_date) for event in events)
        for (_, last_date), (first_date, _) in pairwise(spans):
            if first_date and last_date and first_date <= last_date:
                raise ValueError(f"two of them hold {first_date}. A day can belong to only one: change their dates.")
        return events
