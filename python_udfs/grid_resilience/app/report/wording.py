"""Numbers, dates and lists as a reader wants them. assets/wording.js writes them alike, and a test holds it to that."""

import math
from collections.abc import Callable, Sequence
from datetime import date

from grid_resilience.app.report.marts import Row

UNKNOWN = "–"


def number(value: float | None, digits: int = 3) -> str:
    """An estimate, to a few significant digits."""
    if value is None:
        return UNKNOWN
    value = float(f"{value:.{digits}g}")
    if value == 0:
        return "0"
    size = math.floor(math.log10(abs(value)))
    if not -6 <= size < 12:
        power = str(size).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
        return f"{number(value / 10**size, digits)} × 10{power}"
    if size >= 6:
        return f"{number(value / 1e9, digits)} billion" if size >= 9 else f"{number(value / 1e6, digits)} million"
    return f"{value:,.{max(digits - 1 - size, 0)}f}".replace("-", "−")


def count(value: float | None) -> str:
    """A tally, in full."""
    return UNKNOWN if value is None else f"{value:,.0f}"


def counted(value: int, noun: str) -> str:
    return f"{count(value)} {noun}{'' if value == 1 else 's'}"


def money(value: float | None) -> str:
    if value is None:
        return UNKNOWN
    size = abs(value)
    return f"{'−' * (value < 0)}${f'{size:.2f}' if 0.1 <= size < 100 else number(size)}"


def duration(hours: float) -> str:
    return f"{number(hours / 24, 2)} days" if hours > 96 else f"{number(hours, 2)} hours"


def percent(value: float | None) -> str:
    return UNKNOWN if value is None else f"{round(value, 1) + 0:,.1f}%".replace("-", "−")


def change(value: float | None) -> str:
    """A change in percent, with its sign."""
    return f"+{percent(value)}" if value is not None and round(value, 1) > 0 else percent(value)


def span(row: Row, name: str, write: Callable[[float | None], str] = number) -> str:
    """From the column `name_low` to `name_high`, or nothing unless there are both."""
    low, high = row.get(f"{name}_low"), row.get(f"{name}_high")
    return "" if low is None or high is None else f"{write(low)} to {write(high)}"


def day(value: date) -> str:
    return f"{value.day} {value:%B %Y}"


def days(first: date, last: date) -> str:
    if first == last:
        return day(first)
    return f"{first.day if first.replace(day=1) == last.replace(day=1) else day(first)} to {day(last)}"


def listed(names: Sequence[str], most: int = 3) -> str:
    """With "and" before the last, or before the number of those left out. Names with commas get semicolons."""
    parts = [*names[:most], f"{count(len(names) - most)} more"] if len(names) > most else list(names)
    comma, last = ("; ", "; and ") if any(", " in name for name in parts) else (", ", " and ")
    return last.join(filter(None, [comma.join(parts[:-1]), *parts[-1:]]))
