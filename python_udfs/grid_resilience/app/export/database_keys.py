"""The keys of the marts, as the data tests in their YAML state them."""

from typing import Any, NamedTuple

import yaml

from grid_resilience.app.project import PROJECT_DIR


class Keys(NamedTuple):
    """`foreign` gives, for a column, the table whose primary key it holds."""

    primary: list[str]
    foreign: dict[str, str]


def declared_keys(tables: list[str]) -> dict[str, Keys]:
    """By table. Only the tables of `resilience_bi` have foreign keys, since only they are always published together."""
    texts = [path.read_text("utf-8") for path in PROJECT_DIR.glob("models/marts/**/*.yml")]
    files = [yaml.safe_load(text) for text in texts if any(f"__{table}\n" in text for table in tables)]
    return {model["name"].partition("__")[2]: _keys(model) for file in files for model in file.get("models", [])}


def _keys(model: dict[str, Any]) -> Keys:
    primary = [key["columns"] for key in _tests(model, "gridres_key") if not key.get("nullable")]
    foreign = {}
    for column in model.get("columns", []):
        if all(test in column.get("data_tests", []) for test in ("unique", "not_null")):
            primary.append([column["name"]])
        for test in _tests(column, "gridres_relationships"):
            if parent := test["to"].partition("gridres_bi__")[2]:
                foreign[column["name"]] = parent.rstrip("')")
    return Keys(primary[0] if primary else [], foreign)


def _tests(owner: dict[str, Any], name: str) -> list[dict[str, Any]]:
    """The arguments of each test of this name."""
    return [test[name]["arguments"] for test in owner.get("data_tests", []) if isinstance(test, dict) and name in test]
