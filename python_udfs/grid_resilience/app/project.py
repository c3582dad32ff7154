"""Where the dbt project is: inside the installed package, or at the top of a checkout."""

import hashlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import yaml

_PACKAGE = Path(__file__).resolve().parents[1]

PROJECT_DIR = _PACKAGE / "dbt_project" if (_PACKAGE / "dbt_project").is_dir() else _PACKAGE.parents[1]


def dbt_profile() -> dict[str, Any]:
    """The DuckDB target of the project's profiles.yml."""
    return yaml.safe_load((PROJECT_DIR / "profiles.yml").read_text("utf-8"))["grid_resilience"]["outputs"]["default"]


def project_digest() -> str:
    """Of the files that dbt reads."""
    paths = (path for name in ("macros", "models", "seeds", "tests/dbt") for path in (PROJECT_DIR / name).rglob("*"))
    return digest_of([*PROJECT_DIR.glob("*.yml"), *paths])


def digest_of(paths: Iterable[Path]) -> str:
    files = sorted(path for path in paths if path.is_file() and path.suffix != ".pyc" and path.name[0] != ".")
    return hashlib.sha256(b"".join(bytes(path) + path.read_bytes() for path in files)).hexdigest()
