"""Numbers, dates and lists as a reader wants them."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from typing import Any

from grid_resilience.report.blocks import Figure, Text
from grid_resilience.report.marts import Row
from grid_resilience.stats.resampling import RANGE_OF_HISTORIES

UNKNOWN = "–"
Formatter = Callable[[float | None], str]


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
    return fixed(value, 0)


def fixed(value: float | None, decimals: int) -> str:
    return UNKNOWN if value is None else f"{value:,.{decimals}f}"


def given(value: float | None) -> str:
    """A figure that the user chose, with no zeros added."""
    return UNKNOWN if value is None else f"{value:,.12g}"


def counted(value: int, noun: str) -> str:
    return f"{count(value)} {noun}{'' if value == 1 else 's'}"


def money(value: float | None) -> str:
    return UNKNOWN if value is None else f"{'−' * (value < 0)}${number(abs(value))}"


def duration(hours: float) -> str:
    return f"{number(hours / 24, 2)} days" if hours > 96 else f"{number(hours, 2)} hours"


def percent(value: float | None) -> str:
    return UNKNOWN if value is None else f"{round(value, 1) + 0:,.1f}%".replace("-", "−")


def share(value: float | None) -> str:
    """A fraction of one, in percent. What is not nothing never reads as nothing."""
    if value is not None and 0 < value < 0.0005:
        return "under 0.1%"
    return percent(None if value is None else 100 * value)


def change(value: float | None) -> str:
    """A change in percent, with its sign."""
    return f"+{percent(value)}" if value is not None and round(value, 1) > 0 else percent(value)


def span(low: float | None, high: float | None, write: Formatter = number) -> str:
    return "" if low is None or high is None else f"{write(low)} to {write(high)}"


def over_fits(row: Row, name: str, write: Formatter = number) -> str:
    """The range of a result that rests on the choice of wind fit."""
    ends = span(row.get(f"{name}_fit_low"), row.get(f"{name}_fit_high"), write)
    return ends and f"fits: {ends}"


def figure(value: Any, write: Callable[[Any], str] = number) -> Figure:
    return Figure(write(value))


def estimate(row: Row, name: str, write: Formatter = number) -> Figure:
    """The column `name`, with the interval in `name_low` and `name_high` where the mart has one."""
    return Figure(write(row[name]), span(row.get(f"{name}_low"), row.get(f"{name}_high"), write))


def with_both_doubts(row: Row, name: str, write: Formatter = number) -> Figure:
    """With the interval, and below it the range over the fits."""
    lines = [estimate(row, name, write).uncertainty, over_fits(row, name, write)]
    return Figure(write(row[name]), "\n".join(filter(None, lines)))


def interval(row: Row, name: str, write: Formatter = number, label: str = "95% interval") -> str:
    """That interval, to follow the figure in a sentence."""
    ends = estimate(row, name, write).uncertainty
    return f" ({f'{label} {ends}'.strip()})" if ends else ""


def doubts(row: Row, name: str, write: Formatter = number) -> str:
    """A mean's range over resampled histories and over the fits, to follow the figure in a sentence."""
    ends = estimate(row, name, write).uncertainty
    fits = span(row.get(f"{name}_fit_low"), row.get(f"{name}_fit_high"), write)
    parts = [ends and f"{RANGE_OF_HISTORIES} {ends}", fits and f"{fits}, depending on the wind fit"]
    text = "; ".join(filter(None, parts))
    return text and f" ({text})"


def day(value: date) -> str:
    return f"{value.day} {value:%B %Y}"


def year(row: Row) -> str:
    return f"{row['year']}{'*' * row['is_part_year']}"


def words(name: str) -> str:
    """One of our own snake_case names as a label."""
    return name.replace("_", " ").capitalize()


def sentence(text: str) -> str:
    """Ends with a stop. The first letter stays as it is, since it may belong to a setting or a file's name."""
    return text if text.endswith((".", "?")) else f"{text}."


def notes(rows: Iterable[Row], name: Callable[[Row], str] | None = None) -> list[Text]:
    """Each sentence of the rows' notes once, after the `name` of the rows that it is about unless it is about all."""
    rows = list(rows)
    subjects: dict[str, list[str]] = {}
    for row in rows:
        for text in re.split(r"(?<=\.) (?=[A-Z])", row["note"]) if row["note"] else []:
            subjects.setdefault(sentence(text), []).append(name(row) if name else "")
    paragraphs: dict[str, list[str]] = {}
    for text, names in subjects.items():
        is_general = name is None or len(names) == len(rows)
        paragraphs.setdefault("" if is_general else f"{listed(names)}:", []).append(text)
    return [Text(" ".join([lead, *texts]).strip(), "note") for lead, texts in paragraphs.items()]


def listed(names: Sequence[str], most: int = 5) -> str:
    return "; ".join(names[:most]) + f" and {count(len(names) - most)} more" * (len(names) > most)


def missing(what: str, rows: Iterable[Row] = (), otherwise: str = "") -> Text:
    """Says what cannot be shown, and why: in the marts' own words where they have any."""
    reason = " ".join(note.text for note in notes([row for row in rows if row["note"]][:2])) or otherwise
    return Text(f"{what} {reason}".strip(), "missing")
