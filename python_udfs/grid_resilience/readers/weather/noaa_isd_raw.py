"""NOAA's Integrated Surface Database in its fixed-width form, recast as the cells of its CSV form.

Each line has 105 characters at fixed places, then optional groups after ADD, then remarks.
"""

import re
from collections.abc import Iterator

from grid_resilience.readers.sheet import Row, Sheet
from grid_resilience.readers.text_sheet import TextSheet

_RECORD = re.compile(
    r"\d{4}(\w{11})(\d{12}).([+-]\d\d)(\d{3})([+-]\d{3})(\d{3}).{19}(\d{3})(.)(.)(\d{4})(.).{17}([+-]\d{4})(.).{12}"
    r"(?:ADD(.*?)(?:REM|EQD|QNN|$))?"
)
_GROUPS = {f"AA{n}": re.compile(rf"AA{n}(\d\d)(\d{{4}})(\w)(\w)") for n in range(1, 5)} | {
    "AJ1": re.compile(r"AJ1(\d{4})(\w)(\w)"),
    "OC1": re.compile(r"OC1(\d{4})(\w)"),
}
_HEADER = ["STATION", "DATE", "LATITUDE", "LONGITUDE", "WND", "TMP", *_GROUPS]


def recast(sheet: Sheet) -> Sheet:
    """The sheet itself unless it is fixed-width ISD, whose first line may be damaged."""
    if isinstance(sheet, TextSheet):
        for _, (_, line) in zip(range(3), sheet.lines(), strict=False):
            if _RECORD.match(line):
                return _RawSheet(sheet)
    return sheet


class _RawSheet(Sheet):
    def __init__(self, text: Sheet) -> None:
        super().__init__(text.name)
        self._text = text

    def rows(self) -> Iterator[Row]:
        yield 0, _HEADER
        yield from ((number, _cells(line)) for number, line in self._text.lines() if line.strip())


def _cells(line: str) -> list[str]:
    record = _RECORD.match(line)
    if record is None:
        return [""] * len(_HEADER)
    station, time, north, north_decimals, east, east_decimals, *wind, heat, heat_quality, optional = record.groups("")
    groups = (pattern.search(optional) for pattern in _GROUPS.values())
    return [
        station,
        time,
        f"{north}.{north_decimals}".lstrip("+"),
        f"{east}.{east_decimals}".lstrip("+"),
        ",".join(wind),
        f"{heat},{heat_quality}",
        *(",".join(group.groups()) if group else "" for group in groups),
    ]
