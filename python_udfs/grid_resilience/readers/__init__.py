"""Files as people save them, turned into rows of text. Types, units and clocks are left to the staging models."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from grid_resilience.readers.frames import read_outages, read_weather

__all__ = ["read_outages", "read_weather"]


def __getattr__(name: str) -> Any:
    """The readers load pandas and DuckDB, so they are imported only when asked for."""
    if name in ("read_outages", "read_weather"):
        return getattr(import_module("grid_resilience.readers.frames"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
