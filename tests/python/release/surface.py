"""Prints, as JSON, what users can name in whichever grid_resilience is on the path.

With a file of an earlier output as its argument, it describes the Python names of that one.
"""

import argparse
import csv
import inspect
import json
import pkgutil
import sys
from importlib import import_module
from pathlib import Path

from grid_resilience.cli.main import COMMANDS
from grid_resilience.project import PROJECT_DIR

import grid_resilience
from grid_resilience.settings import Settings


def flags():
    found = {}
    for command in COMMANDS:
        parser = argparse.ArgumentParser()
        import_module(f"grid_resilience.cli.{command}").add_arguments(parser)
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


def public_names():
    """What `notebook`, `errors` and the modules of `stats` define, and what each package exports."""
    yield from ("grid_resilience:__version__", "grid_resilience:FORMAT_VERSION")
    for _, name, is_package in pkgutil.walk_packages(grid_resilience.__path__, "grid_resilience."):
        if is_package or name.split(".")[1] in ("notebook", "errors", "stats"):
            module = import_module(name)
            own = [key for key, value in vars(module).items() if getattr(value, "__module__", None) == name]
            yield from (f"{name}:{key}" for key in getattr(module, "__all__", own) if not key.startswith("_"))


def described(value):
    """A function's parameters in order, each with its kind and default; a class's, with its bases and methods."""
    if not callable(value) or value is Settings:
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


def python(names):
    found = {}
    for name in names:
        try:
            value = pkgutil.resolve_name(name)
        except (ImportError, AttributeError):
            continue
        found[name] = described(value)
    return found


if __name__ == "__main__":
    names = json.loads(Path(sys.argv[1]).read_text())["python"] if sys.argv[1:] else public_names()
    marts = {path.stem: True for path in PROJECT_DIR.glob("models/marts/**/gridres__*")}
    parts = {"flags": flags(), "settings": settings(), "seeds": seeds(), "marts": marts, "python": python(names)}
    print(json.dumps(parts))
