"""Money, years and percentages as planners write them, with the unit in the cell or in the header's brackets."""

import re
from collections.abc import Iterable
from typing import NamedTuple

BLANKS = {"", "-", "\u2013", "\u2014", "n/a", "na", "none", "null"}
MONEY, YEARS, PERCENT = (
    "an amount, such as 1200000 or 1.2M",
    "a number of years, such as 30",
    "a percentage, such as 40",
)
QUANTITY = "a number, such as 12.5"

_SCALES = {
    **dict.fromkeys(("k", "thousand"), 1e3),
    **dict.fromkeys(("m", "mm", "mn", "million"), 1e6),
    **dict.fromkeys(("b", "bn", "billion"), 1e9),
}
_CURRENCY = r"(?:us|ca|au|nz|hk|mx|[acrs])?\$|[€£¥]|usd|cad|eur|gbp|aud"
_SPACING = re.compile(r"[\s'\u2019]")
_IN_CELL = {
    MONEY: _CURRENCY,
    YEARS: r"(years?|yrs?|y)$",
    PERCENT: r"(%|percent)$",
    QUANTITY: rf"{_CURRENCY}|(miles?|mi|km)$",
}
_WRITTEN = re.compile(rf"([\d.,]*\d[.,]?)(e[+-]?\d{{1,2}})?({'|'.join(_SCALES)})?")
# What each word of a header's unit multiplies by, without its plural's s.
_IN_HEADER: dict[str, dict[str, float]] = {
    MONEY: _SCALES | {"000": 1e3, "1000": 1e3, "1000000": 1e6, "dollar": 1, "real": 1, "capital": 1},
    YEARS: {"year": 1, "yr": 1, "y": 1, "month": 1 / 12, "mo": 1 / 12},
    PERCENT: {"%": 1, "percent": 1, "pct": 1},
}
_NO_UNIT = {"in", "of", "x", "est", "estimate", "estimated", "assumed"}
_EACH_YEAR = re.compile(r"(/|\bper|\ba)\s*(year|yr|annum|y)\b")


class Unit(NamedTuple):
    scale: float
    price_year: int | None


class NumberError(ValueError):
    """Its text is the remedy."""


def header_unit(header: str, kind: str, is_yearly: bool = False) -> Unit | None:
    """A million for "Cost ($M)", and a twelfth for "Life (months)". None for a unit that is not understood."""
    unit = re.sub(r"[,'\u2019]", "", "".join(re.findall(r"[(\[].*", header.lower())))
    unit = _EACH_YEAR.sub(" ", unit) if is_yearly else unit
    scale, year = 1.0, None
    for word in re.findall(r"[^\W\d]+|\d+s?|[%/]", re.sub(rf"euros?|(?<![a-z])(?:{_CURRENCY})|\$|usd", " ", unit)):
        if kind == MONEY and re.fullmatch(r"(19|20)\d\d", word):
            year = int(word)
        elif word not in _NO_UNIT:
            if not (factor := _IN_HEADER[kind].get(word.removesuffix("s"))):
                return None
            scale *= factor
    return Unit(scale, year)


def is_number(text: str) -> bool:
    """Of any kind or sign."""
    return any(_WRITTEN.fullmatch(_bare(text, kind).strip("-()")) for kind in _IN_CELL)


def as_key(text: str) -> str:
    """The same for "0" and "0.0", for "Y" and "yes", and for any case or spacing."""
    text = " ".join(text.casefold().split())
    text = f"{float(text):.12g}" if re.fullmatch(r"\d+\.\d*", text) else text
    return "1" if text in ("yes", "y", "true") else "0" if text in ("no", "n", "false") else text


def decimal_mark(texts: Iterable[str]) -> str:
    """How to read 1.200 and 1,200: as the sheet's other numbers are written, and otherwise as in English."""
    numbers = [match[1] for text in set(texts) for kind in _IN_CELL if (match := _WRITTEN.fullmatch(_bare(text, kind)))]
    return "," if {_own_decimal_mark(number) for number in numbers} - {None} == {","} else "."


def read_number(cell: str, kind: str, mark: str, scale: float = 1) -> float:
    """`scale` is the header's, which a unit in the cell beats."""
    text = _bare(cell, kind)
    remedy = f"Write {kind}, with no minus sign."
    match = _WRITTEN.fullmatch(text)
    if not match or (match[3] and kind not in (MONEY, QUANTITY)):
        raise NumberError(remedy)
    if match[3]:
        scale = _SCALES[match[3]]
    elif kind == YEARS and "y" in cell.lower():
        scale = 1
    mark = _own_decimal_mark(match[1]) or mark
    thousands = "," if mark == "." else "."
    if not re.fullmatch(rf"(\d{{1,3}}([{thousands}]\d{{2,3}})*[{thousands}]\d{{3}}|\d*)([{mark}]\d*)?", match[1]):
        raise NumberError(remedy)
    if kind == MONEY and scale == 1 and mark == "." and re.fullmatch(r"[1-9]\d{0,2}\.\d{2}0", text):
        raise NumberError("The point could mark decimals or thousands: write the amount without it.")
    return float(f"{float(match[1].replace(thousands, '').replace(mark, '.') + (match[2] or '')) * scale:.15g}")


def _bare(cell: str, kind: str) -> str:
    """Without its spaces, currency and unit."""
    return re.sub(_IN_CELL[kind], "", _SPACING.sub("", cell.lower()))


def _own_decimal_mark(digits: str) -> str | None:
    marks = re.findall(r"[.,]", digits)
    if not marks or re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits):
        return None
    return marks[-1] if marks.count(marks[-1]) == 1 else {".": ",", ",": "."}[marks[-1]]
