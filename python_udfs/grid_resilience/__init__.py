"""Storm events, resilience metrics, blackout risk and investment benefits from a utility's outage records."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from grid_resilience.app.frames import read_outages, read_weather

__all__ = ["FORMAT_VERSION", "read_outages", "read_weather"]
__version__ = "0.2.0"

# The version of what users store: the warehouse and the settings file. Raise it only with a migration.
FORMAT_VERSION = 1


def __getattr__(name: str) -> Any:
    """They load pandas and DuckDB, so they are imported only when asked for."""
    if name in ("read_outages", "read_weather"):
        return getattr(import_module("grid_resilience.app.frames"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
