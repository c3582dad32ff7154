"""Settings for choosing projects."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from grid_resilience.settings.base import FilePath, Group, Texts, as_list, relation_field

MAX_MONEY = 1e15
MAX_PLAN_YEARS, MAX_PLAN_LIMITS = 30, 20
FIRST_YEAR, LAST_YEAR = 1900, 2200
_BOUNDS = ("at_least", "at_most", "at_least_percent", "at_most_percent")

_Money = Annotated[float, Field(ge=0, le=MAX_MONEY)]
_ByYear = Annotated[dict[Annotated[int, Field(ge=FIRST_YEAR, le=LAST_YEAR)], _Money], Field(min_length=1)]


def _shape(value: Any) -> str:
    return "[map]" if isinstance(value, dict) else "[one]"


_Budget = Annotated[Annotated[_Money, Tag("[one]")] | Annotated[_ByYear, Tag("[map]")], Discriminator(_shape)]


class PlanLimit(Group):
    """A floor or a ceiling on a sum over the chosen projects."""

    name: str = Field(min_length=1, max_length=200, description="Names the limit in plan_limits and in messages.")
    where: dict[str, Texts] = Field({}, description="Count only the candidates with these values in these columns.")
    sum: str = Field("cost", description="The candidates' column to add up.")
    at_least: _Money | None = None
    at_most: _Money | None = None
    at_least_percent: float | None = Field(None, ge=0, le=100, description="Of that sum over all chosen projects.")
    at_most_percent: float | None = Field(None, ge=0, le=100, description="Likewise.")
    each_year: bool = Field(False, description="It holds for what is built in each year, and not only in all.")

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if [getattr(self, name) is not None for name in _BOUNDS].count(True) != 1:
            raise ValueError(
                f'give the limit "{self.name}" just one of {", ".join(_BOUNDS)}. A range takes two limits.'
            )
        if self.is_percent and not self.where:
            raise ValueError(f'the limit "{self.name}" is a percentage. Add where, to say which projects count.')
        return self

    @property
    def kind(self) -> str:
        return next(name for name in _BOUNDS if getattr(self, name) is not None)

    @property
    def bound(self) -> float:
        return float(getattr(self, self.kind))

    @property
    def is_floor(self) -> bool:
        return self.kind.startswith("at_least")

    @property
    def is_percent(self) -> bool:
        return self.kind.endswith("percent")


class PlanSettings(Group):
    """Choosing projects"""

    projects: FilePath | None = Field(None, description="A CSV file or workbook of candidate projects; see plan.md.")
    projects_relation: str | None = relation_field("projects")
    inventory: FilePath | None = Field(
        None, description="A table of circuits or other units. A project with `cost_per` is a candidate on each."
    )
    inventory_relation: str | None = relation_field("inventory")
    budget: _Budget | None = Field(
        None, description="The money to spend, or a map from year to money. Without it, no plan is chosen."
    )
    plan_limits: Annotated[list[PlanLimit], BeforeValidator(as_list)] = Field(
        [], max_length=MAX_PLAN_LIMITS, description="Floors and ceilings on the plan's money, miles or other columns."
    )
    plan_for: Literal["net_present_value", "customer_hours"] | None = Field(
        None, description="What the plan maximises. By default the first if outages have prices, or else the second."
    )

    @model_validator(mode="after")
    def _plan_fits_together(self) -> Self:
        for name in ("budget", "inventory", "inventory_relation", "plan_limits"):
            if getattr(self, name) not in (None, []) and not (self.projects or self.projects_relation):
                raise ValueError(f"{name} is set, but there are no projects to choose. Set projects, or remove {name}.")
        if isinstance(self.budget, dict) and max(self.budget) - min(self.budget) >= MAX_PLAN_YEARS:
            raise ValueError(
                f"budget runs from {min(self.budget)} to {max(self.budget)}. Plan up to {MAX_PLAN_YEARS} years."
            )
        names = [limit.name for limit in self.plan_limits]
        if repeated := [name for name in names if names.count(name) > 1]:
            raise ValueError(f'"{repeated[0]}" names two of plan_limits. Rename one.')
        return self

    @property
    def limited_columns(self) -> set[str]:
        """The candidates' columns that plan_limits name."""
        return {name for limit in self.plan_limits for name in (limit.sum, *limit.where)}

    @property
    def budgets(self) -> list[float]:
        """For each year from the first to the last, where one that is not listed has 0. Empty with no budget."""
        if isinstance(self.budget, dict):
            return [self.budget.get(year, 0.0) for year in range(min(self.budget), max(self.budget) + 1)]
        return [] if self.budget is None else [self.budget]
