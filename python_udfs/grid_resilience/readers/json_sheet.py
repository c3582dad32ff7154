"""JSON, JSON Lines and GeoJSON, as open data portals and map services export them."""

import json
import math
import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from grid_resilience.errors import InputError
from grid_resilience.readers import limits
from grid_resilience.readers.sheet import Row, Sheet, too_large
from grid_resilience.readers.text_sheet import TextSheet
from grid_resilience.readers.typed_sheets import as_text

_BEGINNING = re.compile(r'((```|//).*\n)?\s*(\[\s*)?\{\s*["}]|\s*\[\s*\]\s*$')
# Keys that only wrap a record's values, and keys whose meaning does not depend on what holds them.
_WRAPPERS = {"attributes", "properties", "fields", "record"}
_LIST_OF_RECORDS = re.compile(r"(?i)\w*(outages|incidents|interruptions)|results|records|data|items|rows|value")
_COORDINATES = {"lat", "latitude", "lon", "lng", "long", "longitude"}
_WEB_MERCATOR = re.compile(r"\b(3857|102100|900913)\b")
_MERCATOR_RADIUS_M = 6_378_137
_MAX_DEPTH = 4


class JsonSheet(Sheet):
    """A row for each record. Lines count as in a spreadsheet: the keys are line 1, and the first record line 2."""

    def __init__(self, text: TextSheet) -> None:
        super().__init__(text.name)
        self._text = text

    def count_lines(self, enough: int) -> int:
        return self._survey[1]

    def rows(self) -> Iterator[Row]:
        headers = self._survey[0]
        if headers:
            yield 1, list(headers)
        for line, record in enumerate(self._records(), start=2):
            if any(cells := [record.get(header, "") for header in headers]):
                yield line, cells

    @cached_property
    def _survey(self) -> tuple[list[str], int]:
        """Records may leave out their empty values, so the headers are the keys of all."""
        keys: dict[str, str] = {}
        count = 0
        for count, record in enumerate(self._records(), start=1):
            keys |= record
            self.check_width(count + 1, len(keys))
        return list(keys), count

    def _records(self) -> Iterator[dict[str, str]]:
        for document in self._documents():
            is_mercator = isinstance(document, dict) and _names_mercator(document)
            if isinstance(document, dict) and document.get("exceededTransferLimit") is True:
                self.is_one_page = True
            yield from (_flat(record, is_mercator) for record in _listed_records(document))

    def _documents(self) -> Iterator[Any]:
        """One on each line, which is streamed, or else one in the whole file."""
        with self._text.opened() as text:
            number = empty = 0
            while line := self._within_limit(text.readline(limits.MAX_JSON_CHARACTERS + 1)):
                is_first, number = number == empty, number + 1
                if not line.strip():
                    self.check_empty_lines(number, empty := empty + 1)
                    continue
                try:
                    document = json.loads(line)
                except (ValueError, RecursionError):
                    rest = text.read(limits.MAX_JSON_CHARACTERS) if is_first else ""
                    document = self._parsed(self._within_limit(line + rest), number)
                yield document

    def _within_limit(self, text: str) -> str:
        if len(text) > limits.MAX_JSON_CHARACTERS:
            raise too_large(self.name, limits.MAX_JSON_CHARACTERS)
        return text

    def _parsed(self, text: str, first_line: int) -> Any:
        try:
            return json.loads(text.rstrip("\r\n\x1a\0"), strict=False)
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"{self.name}, line {first_line + getattr(error, 'lineno', 1) - 1}: the JSON is damaged or cut short "
                f"({getattr(error, 'msg', 'too deep or too long')}). Export or download it again."
            ) from None


def as_json(sheet: Sheet) -> Sheet:
    """The same sheet, unless it is text that begins as JSON records do."""
    if not isinstance(sheet, TextSheet):
        return sheet
    with sheet.opened() as text:
        return JsonSheet(sheet) if _BEGINNING.match(text.read(1000)) else sheet


def _listed_records(document: Any, depth: int = 0) -> list[dict[str, Any]]:
    """The records under a key such as features or results. An object that lists none is itself a record."""
    if isinstance(document, list):
        return [record for record in document if isinstance(record, dict)]
    if not isinstance(document, dict) or depth > _MAX_DEPTH:
        return []
    if "features" in document:
        return _listed_records(document["features"], depth + 1)
    is_record = not depth and (document.keys() & _WRAPPERS or sum(map(_is_timed, document.values())) > 1)
    inner = [] if is_record else max((_listed_records(v, depth + 1) for v in document.values()), key=len, default=[])
    return inner or ([] if depth or (not is_record and _lists_nothing(document)) else [document])


def _lists_nothing(document: dict[str, Any]) -> bool:
    """True for the export of a quiet day, whose list of records is empty."""
    holders = [document, *(value for value in document.values() if isinstance(value, dict))]
    return any(value == [] and _LIST_OF_RECORDS.fullmatch(key) for holder in holders for key, value in holder.items())


def _is_timed(value: Any) -> bool:
    return bool(re.search(r"\d[T ]\d\d?:\d\d|^1\d{9}(\d{3})?$", str(value))) if isinstance(value, str | int) else False


def _names_mercator(holder: dict[str, Any]) -> bool:
    return bool(_WEB_MERCATOR.search(str(holder.get("spatialReference") or holder.get("crs") or "")))


def _flat(record: dict[str, Any], is_mercator: bool, prefix: str = "", depth: int = 0) -> dict[str, str]:
    """{"cause": {"code": 7}} gives the column "cause code". A wrapped value beats one of its name outside."""
    cells: dict[str, str] = {}
    wrapped: dict[str, str] = {}
    for key, value in record.items():
        name = key if key.lower() in _COORDINATES and key not in cells else prefix + key
        if not isinstance(value, dict | list):
            cells[name] = as_text(value)
        elif isinstance(value, dict) and (point := _point(value, is_mercator)):
            cells[name] = point
        elif isinstance(value, list) or depth > _MAX_DEPTH:
            cells[name] = json.dumps(value, ensure_ascii=False)
        elif key in _WRAPPERS:
            wrapped |= _flat(value, is_mercator, prefix, depth + 1)
        else:
            cells = _flat(value, is_mercator, f"{name} ", depth + 1) | cells
    # A feature's own id is its number in the export, and its type is that of the envelope.
    if wrapped:
        cells.pop("type", None)
    if wrapped and "id" in cells:
        cells["feature"] = cells.pop("id")
    return cells | wrapped


def _point(geometry: dict[str, Any], is_mercator: bool) -> str | None:
    """A GeoJSON or Esri geometry as well-known text. A line or an area stands at the mean of its corners."""
    shape = next((geometry[key] for key in ("coordinates", "rings", "paths", "points") if key in geometry), None)
    parts, corners = [shape or [geometry.get("x"), geometry.get("y")]], set()
    while parts:
        if isinstance(part := parts.pop(), list):
            if len(part) > 1 and all(isinstance(number, int | float) and abs(number) < 1e9 for number in part[:2]):
                corners.add((part[0], part[1]))
            else:
                parts += part
    if not corners:
        return None
    x, y = (math.fsum(axis) / len(corners) for axis in zip(*corners, strict=True))
    if is_mercator or _names_mercator(geometry):
        x, y = math.degrees(x / _MERCATOR_RADIUS_M), math.degrees(math.atan(math.sinh(y / _MERCATOR_RADIUS_M)))
    return f"POINT ({x:.7f} {y:.7f})"
