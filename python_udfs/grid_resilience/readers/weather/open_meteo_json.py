"""The JSON that Open-Meteo's API returns, for one place or a list of them, recast as the rows of its CSV form."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from grid_resilience.decoding import WINDOWS_TEXT, encoding_of
from grid_resilience.errors import InputError
from grid_resilience.readers import limits
from grid_resilience.readers.sheet import Row, Sheet, damage_reported, too_large

_PLACE = ("latitude", "longitude", "utc_offset_seconds")
_SERIES = ("minutely_15", "hourly", "daily")


def is_response(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            head = file.read(4096).replace(b"\0", b"")
    except OSError:
        return False
    return re.match(rb'(?s)[^\w"]*\{.*"(utc_offset_seconds|generationtime_ms|hourly_units)"\s*:', head) is not None


class Response(Sheet):
    def __init__(self, path: Path) -> None:
        super().__init__(path.name.encode(errors="replace").decode())
        if path.stat().st_size > limits.MAX_WORKBOOK_BYTES:
            raise too_large(self.name, limits.MAX_WORKBOOK_BYTES)
        with damage_reported(self.name):
            data = path.read_bytes()
            given = json.loads(data.decode(encoding_of(data), WINDOWS_TEXT).replace("\ufffd", "°"))
        self._places = given if isinstance(given, list) else [given]

    def count_lines(self, enough: int) -> int:
        return sum(1 for _ in self.rows())

    def rows(self) -> Iterator[Row]:
        try:
            yield from enumerate(self._cells(), start=1)
        except (KeyError, TypeError, ValueError, AttributeError):
            raise InputError(
                f"{self.name}: this Open-Meteo JSON lacks its place or units, or its lists differ in length. "
                "Use the file as downloaded."
            ) from None

    def _cells(self) -> Iterator[list[str]]:
        yield ["location_id", *_PLACE]
        for number, place in enumerate(self._places):
            yield [str(number), *(str(place[key]) for key in _PLACE)]
        header = None
        for series in _SERIES:
            for number, place in enumerate(self._places):
                if series not in place:
                    continue
                values: dict[str, Any] = {name: cells for name, cells in place[series].items() if name != "time"}
                titles = ["location_id", "time", *(f"{name} ({place[f'{series}_units'][name]})" for name in values)]
                if (series, titles) != header:
                    header = series, titles
                    yield titles
                for row in zip(place[series]["time"], *values.values(), strict=True):
                    yield [str(number), *("NaN" if cell is None else str(cell) for cell in row)]
