"""Numbers that are typed with their thousands grouped, such as `cost: 12,000,000`."""

import re
from collections.abc import Sequence
from typing import Any

import yaml
from pydantic_core import ErrorDetails

_GROUPED = re.compile(r"[1-9]\d{0,2}([,.'’ \u00a0\u202f])\d{3}(\1\d{3})*(?P<decimals>(?!\1)[.,]\d{1,2})?")
_ONE_COMMA = re.compile(r"\d+,\d{3}")
# Nobody gives these to a thousandth, so their one comma groups thousands. Elsewhere 1,250 may be one and a quarter.
_LARGE = ("cost", "annual_cost", "budget", "repeats", "snapshot_threshold")


def with_plain_numbers(given: Any, faults: Sequence[ErrorDetails]) -> Any:
    """A copy of the settings, without the grouping of each number that failed for it and has only one reading."""
    for fault in faults:
        text = str(fault["input"]).strip()
        if fault["type"] in ("float_parsing", "int_parsing") and (found := _GROUPED.fullmatch(text)):
            if _ONE_COMMA.fullmatch(text) and not set(_LARGE) & set(fault["loc"]):
                continue
            decimals = found["decimals"] or ""
            plain = re.sub(r"\D", "", text.removesuffix(decimals)) + decimals.replace(",", ".")
            given = _replaced(given, fault["loc"], fault["input"], plain)
    return given


def rejoin_numbers(node: yaml.Node, place: Sequence[str | int]) -> None:
    """Between braces or brackets, YAML cuts 12,000,000 at its commas. This puts the pieces together again."""
    if isinstance(node, yaml.MappingNode) and node.flow_style:
        pairs = node.value[:1]
        for key, value in node.value[1:]:
            if value.value or not _joined(pairs[-1][1], key):
                pairs.append((key, value))
        node.value = pairs
    # A list such as [100,200] is two numbers. One with a piece such as 000, or with spaces after some commas, is not.
    elif isinstance(node, yaml.SequenceNode) and node.flow_style and place and place[-1] in _LARGE:
        text = (node.start_mark.buffer or "")[node.start_mark.pointer : node.end_mark.pointer]
        if re.search(r",(0\d\d|\s)", text):
            items = node.value[:1]
            for item in node.value[1:]:
                if not _joined(items[-1], item):
                    items.append(item)
            node.value = items


def _joined(number: yaml.Node, piece: yaml.Node) -> bool:
    """Appends the piece to the number, if it is three digits right behind its comma."""
    is_next = piece.start_mark.pointer == number.end_mark.pointer + 1
    if not (is_next and re.fullmatch(r"[\d,]+,\d{3}(\.\d+)?", f"{number.value},{piece.value}")):
        return False
    number.value, number.end_mark = f"{number.value},{piece.value}", piece.end_mark
    return True


def _replaced(given: Any, place: Sequence[str | int], old: Any, new: str) -> Any:
    """Besides keys, `place` holds the tags of pydantic's unions, and the 0 of one value that stands for a list."""
    if not place:
        return new if given == old else given
    key, rest = place[0], place[1:]
    if isinstance(given, dict) and key in given:
        return given | {key: _replaced(given[key], rest, old, new)}
    if isinstance(given, list) and isinstance(key, int):
        return [_replaced(item, rest, old, new) if index == key else item for index, item in enumerate(given)]
    return _replaced(given, rest, old, new)
