"""Settings for measuring what completed projects did."""

from pydantic import Field

from grid_resilience.settings.base import FilePath, Group, relation_field


class EffectSettings(Group):
    """Checking completed projects"""

    completed_projects: FilePath | None = Field(
        None, description="A CSV file or workbook of projects that are in service; see plan.md."
    )
    completed_projects_relation: str | None = relation_field("completed_projects")
