"""Prints, as JSON, what the manual lets users name in whichever grid_resilience is on the path."""

import argparse
import csv
import inspect
import json
import pkgutil
from importlib import import_module
from importlib.util import find_spec

from grid_resilience.settings import Settings

APP = "grid_resilience.app" if find_spec("grid_resilience.app") else "grid_resilience"
COMMANDS, PROJECT_DIR = import_module(f"{APP}.cli.main").COMMANDS, import_module(f"{APP}.project").PROJECT_DIR
PYTHON_NAMES = [
    *("grid_resilience:read_outages", "grid_resilience:read_weather"),
    *("grid_resilience.notebook:rerun", "grid_resilience.notebook:Results"),
    *(f"grid_resilience.errors:{name}Error" for name in ("Gridres", "Input", "Settings")),
]


def flags():
    found = {}
    for command in COMMANDS:
        parser = argparse.ArgumentParser()
        import_module(f"{APP}.cli.{command}").add_arguments(parser)
        for action in parser._actions:
            for flag in action.option_strings or [action.dest]:
                found[f"{command} {flag}"] = {
                    "kind": type(action).__name__,
                    "default": str(action.default),
                    "choices": dict.fromkeys(action.choices or (), True),
                    "required": action.required,
                }
    return found


def settings():
    """Every key, also within maps and lists, with its default and the words that it takes."""
    schema = Settings.model_json_schema()

    def words(part):
        inner = [*part.get("anyOf", []), *(part[key] for key in ("items", "propertyNames") if key in part)]
        return dict.fromkeys(map(str, part.get("enum", [])), True) | {w: True for each in inner for w in words(each)}

    def default(part):
        """A new key that is blank by default changes no default scenario."""
        value = part.get("default")
        if isinstance(value, list) and all(isinstance(each, dict) for each in value):
            return [{key: given for key, given in each.items() if given is not None} for each in value]
        return value

    return {
        group: {key: {"default": default(part), "words": words(part)} for key, part in keys["properties"].items()}
        for group, keys in {"Settings": schema, **schema["$defs"]}.items()
        if "properties" in keys
    }


def seeds():
    return {
        path.stem: dict.fromkeys(next(csv.reader(path.read_text("utf-8").splitlines())), True)
        for path in PROJECT_DIR.glob("seeds/*.csv")
    }


def described(value):
    """A function's parameters in order, each with its kind and default; a class's, with its bases and methods."""
    if not callable(value):
        return {}
    found = {}
    if inspect.isclass(value):
        found["bases"] = {base.__name__: True for base in value.__mro__}
        ours = [base for base in reversed(value.__mro__) if base.__module__.startswith("grid_resilience")]
        members = {key: member for base in ours for key, member in vars(base).items() if not key.startswith("_")}
        found["members"] = {key: described(member) for key, member in members.items()}
        if issubclass(value, Exception):
            return found | {"exit_status": value.exit_status}
    found["parameters"] = {
        each.name: {
            "kind": each.kind.name,
            "position": None if each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD) else position,
            "required": each.default is each.empty and not each.kind.name.startswith("VAR"),
        }
        | ({} if each.default is each.empty else {"default": repr(each.default)})
        for position, each in enumerate(inspect.signature(getattr(value, "py_func", value)).parameters.values())
    }
    return found


if __name__ == "__main__":
    marts = {path.stem: True for path in PROJECT_DIR.glob("models/marts/**/gridres__*")}
    python = {name: described(pkgutil.resolve_name(name)) for name in PYTHON_NAMES}
    print(json.dumps({"flags": flags(), "settings": settings(), "seeds": seeds(), "marts": marts, "python": python}))
