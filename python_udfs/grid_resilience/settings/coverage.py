"""The settings that overrule what the record seems to cover."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from grid_resilience.settings.analysis import Date
from grid_resilience.settings.base import Group, Texts, as_list


class Stretch(Group):
    first_date: Date
    last_date: Date
    areas: Texts = Field([])

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first_date is None or self.last_date is None:
            raise ValueError("it needs both first_date and last_date. Write them like 2024-12-31.")
        if self.first_date > self.last_date:
            raise ValueError("first_date is after last_date. Swap them.")
        return self


Stretches = Annotated[list[Stretch], BeforeValidator(as_list)]


class CoverageSettings(Group):
    """What the record covers"""

    not_covered: Stretches = Field(
        [],
        max_length=1000,
        description="A list of `first_date`, `last_date` and optionally `areas`: local days for which the record is "
        "missing or incomplete. They, and their outages or counts, are in no figure.",
    )
    covered: Stretches = Field(
        [],
        max_length=1000,
        description="Likewise, days that were truly quiet, although the table `coverage` takes them for a gap in the "
        "record. Where the two overlap, `not_covered` holds.",
    )
