"""What the project's files say of each model and seed."""

import re
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from grid_resilience.app.project import PROJECT_DIR

GATE = "int_gridres__gate"
NODES = {
    path.stem: path
    for pattern in ("models/**/*.sql", "models/**/*.py", "seeds/*.csv")
    for path in sorted(PROJECT_DIR.glob(pattern))
}
SETTINGS_MODELS = ("lnd_gridres__given_settings", "lnd_gridres__settings", "inp_gridres__settings")
_SCHEMAS = {"lnd": "gridres_landing", "stg": "gridres_staging", "inp": "gridres_input", "int": "gridres_intermediate"}


def relation_name(name: str) -> str:
    """Where `gridres run` puts a model or a seed."""
    if name.startswith("gridres__"):
        return f"resilience.{name.removeprefix('gridres__')}"
    return f"{_SCHEMAS.get(name[:3], 'gridres_seeds')}.{name}"


def project_files() -> list[Path]:
    """The files that decide what a build does."""
    paths = (path for folder in ("macros", "models", "seeds") for path in (PROJECT_DIR / folder).rglob("*"))
    return [
        PROJECT_DIR / "profiles.yml",
        *sorted(path for path in paths if path.suffix in (".sql", ".py", ".csv", ".yml")),
    ]


@cache
def code(node: str) -> str:
    return "" if NODES[node].suffix == ".csv" else NODES[node].read_text("utf-8")


def materialization(node: str) -> str:
    found = re.search(r"config\(materialized='(\w+)'", code(node))
    return found[1] if found else "table"


def properties(node: str) -> dict[str, Any]:
    """Its entry in the YAML."""
    return _all_properties().get(node, {})


def is_scratch(node: str) -> bool:
    """Whether `gridres` leaves it out of the warehouse: a step that nothing reads once the build is over."""
    is_step = node.startswith("stg_") or materialization(node) == "ephemeral" or _meta(node).get("scratch", False)
    return is_step and f"ref('{node}')" not in _code_of_views()


def named_settings(node: str) -> set[str]:
    """The words of its code and of `meta.settings`, among which is each setting that it reads, or `all`."""
    declared = set(_meta(node).get("settings", []))
    return declared | set(re.findall(r"\w+", re.sub("(--|# ).*|'.*?'", "", code(node)))) - {"all"}


@cache
def _code_of_views() -> str:
    return "".join(code(node) for node in NODES if materialization(node) == "view")


def _meta(node: str) -> dict[str, Any]:
    return properties(node).get("config", {}).get("meta", {})


@cache
def _all_properties() -> dict[str, dict[str, Any]]:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    files = (yaml.load(path.read_text("utf-8"), loader) for path in project_files() if path.suffix == ".yml")
    return {node["name"]: node for file in files for kind in ("models", "seeds") for node in file.get(kind, [])}
