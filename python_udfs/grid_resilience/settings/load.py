"""Settings from a file or a map, with faults reported in the user's terms."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from grid_resilience.decoding import WINDOWS_TEXT, encoding_of
from grid_resilience.errors import SettingsError
from grid_resilience.settings.analysis import LINK_LIMITS
from grid_resilience.settings.hints import nearest_hint
from grid_resilience.settings.model import Settings

Place = tuple[str | int, ...]
_MAX_VALUES = 200_000
_MONEY = ("cost", "annual_cost", "budget")


def validate(given: Any, folder: Path, source: str, lines: Mapping[Place, int] | None = None) -> Settings:
    """Relative paths start at `folder`. `source` and `lines` say in messages where each key was written."""
    if not isinstance(given, dict):
        raise SettingsError(f"{source}: the settings must be lines of the form `key: value`.")
    # A key with no value is as if absent, but on a link it means no limit.
    filled = {name: value for name, value in given.items() if value is not None or name in LINK_LIMITS}
    try:
        return Settings.model_validate(filled, context={"folder": folder})
    except ValidationError as error:
        messages = dict.fromkeys(_describe(fault, source, lines or {}) for fault in error.errors())
        raise SettingsError("\n".join(messages)) from None


def load_settings(path: Path) -> Settings:
    """The settings of a YAML file."""
    lines: dict[Place, int] = {}
    try:
        node = yaml.compose(_read_text(path), yaml.SafeLoader)
        given = _plain(node, (), lines, path) if node else {}
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        raise SettingsError(
            f"{path}{f', line {mark.line + 1}' if mark else ''}: not valid YAML ({getattr(error, 'problem', error)}). "
            "Indent with spaces, and put text with special characters, such as a Windows path, in 'single quotes'."
        ) from None
    except RecursionError:
        raise SettingsError(f"{path}: the settings are nested without end. Write them out without anchors.") from None
    return validate(given, path.absolute().parent, str(path), lines).with_filings_in(path.absolute().parent)


def _read_text(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise SettingsError(f"{path}: {error.strerror}. Check the path, or write one with `gridres init`.") from None
    # Text pasted from a page or a document has no-break spaces where YAML needs plain ones.
    text = data.decode(encoding_of(data), WINDOWS_TEXT)
    return re.sub(r"(?m)(^|(?<=[:,-]))[ \u00a0]+", lambda spaces: " " * len(spaces[0]), text)


def _is_cut_at_thousands(node: yaml.Node, place: Place) -> bool:
    """Between braces or brackets, YAML cuts 12,000,000 at its commas, and 12 must not pass for the number."""
    if isinstance(node, yaml.MappingNode):
        bare_keys = [str(key.value) for key, value in node.value if value.value == ""]
        return bool(node.flow_style) and any(key[:3].isdecimal() for key in bare_keys)
    if isinstance(node, yaml.SequenceNode) and node.flow_style and place and place[-1] in _MONEY:
        typed = (node.start_mark.buffer or "")[node.start_mark.pointer : node.end_mark.pointer]
        return bool(re.search(r"\d,\d{3}", typed))
    return False


def _plain(node: yaml.Node, place: Place, lines: dict[Place, int], path: Path) -> Any:
    """Values stay as typed until their setting gives them a type: YAML would read circuit 012 as 10 and NO as false."""
    lines.setdefault(place, node.start_mark.line + 1)
    if len(lines) > _MAX_VALUES:
        raise SettingsError(f"{path}: there are more than {_MAX_VALUES:,} values. Is this the settings file?")
    if _is_cut_at_thousands(node, place):
        raise SettingsError(
            f"{path}, line {node.start_mark.line + 1}: a comma inside a number cuts it in two here. "
            "Write numbers with no thousands separator, and a space after each comma of a list."
        )
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item, (*place, index), lines, path) for index, item in enumerate(node.value)]
    if isinstance(node, yaml.ScalarNode):
        return None if node.tag.endswith(":null") else node.value
    values: dict[str, Any] = {}
    merged: dict[str, Any] = {}
    for key, value in node.value:
        name, line = str(key.value), key.start_mark.line + 1
        maps = value.value if isinstance(value, yaml.SequenceNode) else [value]
        if key.tag.endswith(":merge") and all(isinstance(each, yaml.MappingNode) for each in maps):
            # Of several maps, YAML lets the first win.
            for each in maps:
                merged = _plain(each, place, lines, path) | merged
            continue
        if name in values:
            raise SettingsError(
                f"{path}, line {line}: {name} is set twice, also on line {lines[*place, name]}. Keep one."
            )
        lines[*place, name] = line
        values[name] = _plain(value, (*place, name), lines, path)
    return merged | values


def _describe(fault: ErrorDetails, source: str, lines: Mapping[Place, int]) -> str:
    place = fault["loc"]
    line = next((lines[place[:n]] for n in range(len(place), 0, -1) if place[:n] in lines), None)
    where = f"{source}, line {line}" if line else source
    name = ".".join(str(part) for part in place if isinstance(part, str) and "[" not in part)
    if fault["type"] == "extra_forbidden":
        hint = nearest_hint(str(place[-1]), _known_keys(nested=len(place) > 1)) or " See docs/settings.md."
        return f"{where}: there is no setting {name}.{hint}"
    if fault["type"] == "value_error":
        return f"{where}: {name + ': ' if name else ''}{fault['msg'].removeprefix('Value error, ')}"
    if fault["type"] == "missing":
        return f"{where}: {name} is missing. Add it."
    if fault["type"] in ("float_parsing", "int_parsing"):
        number = "number, such as 1250.5" if fault["type"] == "float_parsing" else "whole number, such as 1250"
        return f"{where}: {name} is {fault['input']!r}. Write a plain {number}, with no unit or thousands separator."
    return f"{where}: {name} is {fault['input']!r}. {fault['msg'].replace('Input should', 'It should')}."


def _known_keys(nested: bool) -> set[str]:
    if not nested:
        return set(Settings.model_fields)
    return {
        key for group in Settings.model_json_schema().get("$defs", {}).values() for key in group.get("properties", {})
    }
