"""Settings for the machine's resources and for where the tables go. They change no result."""

from pydantic import Field

from grid_resilience.settings.base import Group


class MachineSettings(Group):
    """The machine"""

    threads: int | None = Field(None, ge=1, le=1024, description="Cores to use. By default all.")
    memory_limit: str = Field(
        "3GB",
        pattern=r"^(?i)\d+(\.\d+)? ?[KMGT]i?B$",
        description="DuckDB's share of memory in `gridres` commands, such as `500MB`. Beyond it, it spills to disk.",
    )
    schema_prefix: str | None = Field(
        None,
        pattern=r"^[A-Za-z0-9_]*$",
        description="Under dbt, goes before the name of each of the package's schemas, such as `dev_`.",
    )
