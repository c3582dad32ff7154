"""Where the dbt project is: inside the installed package, or at the top of a checkout."""

from pathlib import Path
from typing import Any

import yaml

_PACKAGE = Path(__file__).resolve().parents[1]

PROJECT_DIR = _PACKAGE / "dbt_project" if (_PACKAGE / "dbt_project").is_dir() else _PACKAGE.parents[1]


def dbt_profile() -> dict[str, Any]:
    """The DuckDB target of the project's profiles.yml."""
    return yaml.safe_load((PROJECT_DIR / "profiles.yml").read_text("utf-8"))["grid_resilience"]["outputs"]["default"]
