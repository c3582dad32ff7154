"""The setting `interruption_costs`: what an interruption costs one customer, by class and duration."""

import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa

from grid_resilience.errors import InputError, SettingsError
from grid_resilience.readers.sheet import Sheet
from grid_resilience.readers.small_table import header_key, read_small_table
from grid_resilience.settings.hints import nearest_hint
from grid_resilience.settings.prices import LBNL_2015, PriceSettings
from grid_resilience.tables import INTEGER, NUMBER, TEXT, to_table

_COLUMNS = ("customer_class", "duration_hours", "cost_per_customer")
_SCHEMA = pa.schema(
    {
        "customer_class": TEXT,
        "duration_hours": NUMBER,
        "cost_per_customer": NUMBER,
        "customer_share": NUMBER,
        "price_year": INTEGER,
        "class_pattern": TEXT,
    }
)

# Sullivan, Schellenberg and Blundell (2015), LBNL-6941E, Table ES-1, as others have transcribed it.
_LBNL_YEAR = 2013
_LBNL_HOURS = (0, 0.5, 1, 4, 8, 16)
_LBNL_COSTS = {
    "residential": (3.9, 4.5, 5.1, 9.5, 17.2, 32.4),
    "small_commercial_industrial": (412, 520, 647, 1880, 4690, 9055),
    "medium_large_commercial_industrial": (12952, 15241, 17804, 39458, 84083, 165482),
}
# Other names for two of its classes, in the form of header_key.
_OTHER_NAMES = {
    "smallcommercialindustrial": re.compile("commercial|small(business|commercial(andindustrial)?|ci)?"),
    "mediumlargecommercialindustrial": re.compile("industrial|(medium(and)?)?large(commercial(and)?industrial|ci)?"),
}
_SIGNS = re.compile(r"[\s$€£']")
_DECIMAL_COMMA = re.compile(r"(^0,\d+|,(\d{1,2}|\d{4,}))$|,\d+[eE]")


class _Point(NamedTuple):
    hours: float
    cost: float
    line: int = 0


def read_interruption_costs(relation: Sheet | None, settings: PriceSettings) -> pa.Table:
    """One row for each class and duration, with the class's share in `customer_mix`. Empty if there is no table."""
    year, curves = settings.price_year, {}
    if settings.interruption_costs == LBNL_2015:
        year = year or _LBNL_YEAR
        inflation = settings.consumer_prices[year] / settings.consumer_prices[_LBNL_YEAR]
        for name, costs in _LBNL_COSTS.items():
            curves[name] = [_Point(hours, cost * inflation) for hours, cost in zip(_LBNL_HOURS, costs, strict=True)]
    elif relation:
        curves = _read_curves(relation)
    elif settings.interruption_costs:
        curves = _read_curves(Path(settings.interruption_costs))
    shares = _shares(settings.customer_mix, list(curves))
    rows = (
        dict(
            zip(
                _SCHEMA.names,
                (name, float(point.hours), point.cost, shares.get(name), year, _pattern(name)),
                strict=True,
            )
        )
        for name, points in curves.items()
        for point in points
    )
    return to_table(rows, _SCHEMA)


def find_class(name: str, classes: Sequence[str]) -> int | None:
    """The position of the class that a name means, in any case or spacing."""
    keys, key = [header_key(known) for known in classes], header_key(name)
    meant = [key, *(known for known, others in _OTHER_NAMES.items() if others.fullmatch(key))]
    return next((keys.index(key) for key in meant if key in keys), None)


def _pattern(name: str) -> str:
    """Matches the header_key of each name for the class."""
    key = header_key(name)
    return f"{key}|{_OTHER_NAMES[key].pattern}" if key in _OTHER_NAMES else re.escape(key)


def _read_curves(source: Path | Sheet) -> dict[str, list[_Point]]:
    rows = read_small_table(source, "interruption_costs", _COLUMNS)
    if not rows:
        raise InputError(f"{source}: there are no rows below the header. Add one for each class and duration.")
    numbers = [cells[column] for _, cells in rows for column in ("duration_hours", "cost_per_customer")]
    decimal_mark = "," if any(_DECIMAL_COMMA.search(_SIGNS.sub("", text)) for text in numbers) else "."
    names: dict[str, str] = {}
    curves: dict[str, list[_Point]] = {}
    for line, cells in rows:
        where, name = f"{source}, line {line}", cells["customer_class"]
        if not name:
            raise InputError(f"{where}: customer_class is blank. Write the class on every row.")
        is_momentary = cells["duration_hours"].lower() == "momentary"
        hours = 0.0 if is_momentary else _number(cells, "duration_hours", decimal_mark, where)
        point = _Point(hours, _number(cells, "cost_per_customer", decimal_mark, where), line)
        curves.setdefault(names.setdefault(header_key(name), name), []).append(point)
    for name, points in curves.items():
        points.sort()
        _check_curve(name, points, str(source))
    return curves


def _number(cells: dict[str, str], column: str, decimal_mark: str, where: str) -> float:
    thousands = "." if decimal_mark == "," else ","
    text = _SIGNS.sub("", cells[column])
    if not re.fullmatch(
        rf"(?=.*\d)([1-9]\d{{0,2}}([{thousands}]\d{{3}}){{1,4}}|\d{{0,15}})([{decimal_mark}]\d*)?([eE][-+]?0?\d)?", text
    ):
        raise InputError(f'{where}: {column} is "{cells[column]}". Write a plain number, such as 4{decimal_mark}5.')
    return float(text.replace(thousands, "").replace(",", "."))


def _check_curve(name: str, points: list[_Point], source: str) -> None:
    for shorter, longer in pairwise(points):
        where = f"{source}, line {longer.line}"
        if shorter.hours == longer.hours:
            raise InputError(f"{where}: {name} has a cost for {longer.hours:g} h on line {shorter.line} too. Keep one.")
        if longer.cost < shorter.cost:
            raise InputError(
                f"{where}: {longer.hours:g} h costs {name} less than {shorter.hours:g} h does. Give the cost of the "
                "whole interruption, not of each hour."
            )
    if not points[-1].hours:
        raise InputError(f"{source}, line {points[-1].line}: {name} has only a momentary cost. Add a longer duration.")


def _shares(mix: dict[str, float], classes: list[str]) -> dict[str, float]:
    """A lone class needs no mix. With several and no mix, none has a share."""
    if not (mix and classes):
        return dict.fromkeys(classes, 1.0) if len(classes) == 1 else {}
    shares = dict.fromkeys(classes, 0.0)
    for name, weight in mix.items():
        if (position := find_class(name, classes)) is None:
            raise SettingsError(
                f'customer_mix has "{name}", which is no class of interruption_costs.{nearest_hint(name, classes)} '
                f"Its classes are {', '.join(classes)}."
            )
        shares[classes[position]] += weight / sum(mix.values())
    return shares
