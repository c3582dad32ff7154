"""Settings for choosing projects."""

from typing import Literal, Self

from pydantic import Field, model_validator

from grid_resilience.settings.base import FilePath, Group, relation_field

MAX_MONEY = 1e15


class PlanSettings(Group):
    """Choosing projects"""

    projects: FilePath | None = Field(None, description="A CSV file or workbook of candidate projects; see plan.md.")
    projects_relation: str | None = relation_field("projects")
    budget: float | None = Field(
        None, ge=0, le=MAX_MONEY, description="The money to spend at the start. Without it, no plan is chosen."
    )
    plan_for: Literal["net_present_value", "customer_hours"] | None = Field(
        None, description="What the plan maximises. By default the first if outages have prices, or else the second."
    )

    @model_validator(mode="after")
    def _budget_has_projects(self) -> Self:
        if self.budget is not None and not (self.projects or self.projects_relation):
            raise ValueError("budget is set, but there are no projects to spend it on. Set projects, or remove budget.")
        return self
