"""Settings for the tables that regulators ask for."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, field_validator

from grid_resilience.settings.base import FilePath, Group, Texts, as_list

FILINGS_FOLDER = "filings"


class RestorationTarget(Group):
    conditions: Literal["normal", "major_event", "all"] = "all"
    within_hours: float = Field(gt=0, le=8760)
    percent: float = Field(gt=0, le=100)

    @field_validator("percent")
    @classmethod
    def _not_a_fraction(cls, percent: float) -> float:
        """Such a target would always be met."""
        if percent <= 1:
            raise ValueError(f"{percent:g} looks like a fraction. Write {100 * percent:g} for {percent:.0%}.")
        return percent


class FilingSettings(Group):
    """Filings"""

    filings: FilePath | None = Field(
        None,
        description="The folder of what was filed. By default `filings` beside the settings file, or where dbt runs, "
        "if it exists.",
    )
    restoration_targets: Annotated[list[RestorationTarget], BeforeValidator(as_list)] = Field(
        [],
        max_length=50,
        description="A list of `percent`, `within_hours` and `conditions` (`normal`, `major_event` or, by default, "
        "`all`): the share of customers to be restored in that time.",
    )
    count_planned: bool = Field(
        False, description="Planned work counts in the reliability indices and in T_MED. It is in no event or scenario."
    )
    loss_of_supply_causes: Texts = Field(
        [], description="The extract's causes that are a loss of supply to the distribution system, for Form EIA-861."
    )
    worst_circuits_percent: float = Field(
        5, gt=0, le=100, description="The share of the circuits, rounded up, that count as a year's worst."
    )

    def with_filings_in(self, folder: Path) -> Self:
        """These settings, with the default for `filings` if this folder holds it."""
        if self.filings or not (folder / FILINGS_FOLDER).is_dir():
            return self
        return self.model_copy(update={"filings": str(folder / FILINGS_FOLDER)})

    @field_validator("restoration_targets")
    @classmethod
    def _once(cls, targets: list[RestorationTarget]) -> list[RestorationTarget]:
        keys = [(target.conditions, target.within_hours) for target in targets]
        for conditions, hours in keys:
            if keys.count((conditions, hours)) > 1:
                raise ValueError(f"two of them are for {hours:g} hours in {conditions} conditions. Keep one.")
        return targets
