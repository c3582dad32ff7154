"""Settings for the machine's resources and for where the tables go. They change no result."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from grid_resilience.settings.base import Group


def _with_unit(value: Any) -> str:
    """A small bare number is gigabytes, and 3G is 3GB."""
    text = str(value).strip()
    found = re.fullmatch(r"(?i)(\d+(?:\.\d+)?) ?([KMGT]i?)?(B?)", text)
    if not found or (not found[2] and (found[3] or not 0 < float(found[1]) <= 256)):
        raise ValueError(f'"{text}" is not an amount of memory with its unit. Write it like 3GB or 500MB.')
    return text if found[3] else f"{found[1]}{found[2] or 'G'}B"


class MachineSettings(Group):
    """The machine"""

    threads: int | None = Field(None, ge=1, le=1024, description="Cores to use. By default all.")
    memory_limit: Annotated[str, BeforeValidator(_with_unit)] = Field(
        "3GB",
        description="DuckDB's share of memory, such as `500MB`. Beyond it, it spills to disk. Under plain dbt the "
        "profile's stands unless this is given.",
    )
    schema_prefix: str | None = Field(
        None,
        pattern=r"^[A-Za-z0-9_]*$",
        description="Under dbt, goes before the name of each of the package's schemas, such as `dev_`.",
    )
    metrics: bool = Field(False, description="Under dbt, enables the [metrics for MetricFlow](bi.md#metrics).")
    time_spine: bool = Field(
        False, description="Under dbt, builds the time spine that metrics need, for a project that has none."
    )
