"""Settings for the report's heading."""

from pydantic import Field

from grid_resilience.settings.base import Group


class ReportSettings(Group):
    """The report"""

    utility_name: str | None = Field(None, max_length=200, description="The report's title: whose outages these are.")
    data_source: str | None = Field(
        None, max_length=600, description="Where the data came from, in a sentence. By default, the files' names."
    )
