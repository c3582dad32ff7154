"""A workbook in which anyone can recompute a year's indices: live formulas lead from its records to its figures.

Each formula is stored with its result, for viewers that do not calculate.
"""

import math
import statistics
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import xlsxwriter

from grid_resilience.app.export.workbook import ROWS_PER_SHEET, close, write_text
from grid_resilience.app.export.workpaper_rows import Row, Year

# Cells of the first sheet that the others read.
_T_MED, _MOMENTARY, _PLANNED = "Figures!$B$12", "Figures!$B$14", "Figures!$B$15"
_MOMENTARY_MINUTES = 5
_DATES = {date: "yyyy-mm-dd", datetime: "yyyy-mm-dd hh:mm:ss"}
_RECORD_HEADINGS = (
    *("Outage", "Stage", "File", "Line", "Area", "Cause", "Local date", "Start (UTC)", "Restore (UTC)", "Minutes"),
    *("Customers", "The record's own customer minutes", "Customer minutes", "Planned", "On a covered day"),
)
_DAY_HEADINGS = (
    *("Local date", "Covered", "Customers served", "Customer minutes", "Customers interrupted", "SAIDI (minutes)"),
    *("SAIFI", "ln SAIDI", "Major event day"),
)
_SET_ASIDE_HEADINGS = ("File", "Line", "Reason", "Start (UTC)", "Restore (UTC)", "Customers")
_GUIDE = {
    "Records": "Each outage that starts in the year. One that was restored in stages has a row for each, under the "
    "line of its first. Its customer minutes are its own where it gives them, and otherwise customers times minutes.",
    "Days": "Each day's sums of the records that count: on a covered day, longer than a momentary interruption, and "
    "unplanned unless planned work counts. Earlier years are values: their own workpapers have their records.",
    "T_MED": "exp(mean + 2.5 standard deviations) of ln SAIDI, over the days with an interruption, as in IEEE 1366. "
    "A day above it is a major event day.",
    "Set aside": "The rows of the year that were not used, and any whose start could not be read.",
}


class Formula(NamedTuple):
    text: str
    result: Any
    number_format: str = "#,##0.00"


def write_workpaper(year: Year, path: Path) -> None:
    book = xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": str(path.parent), "use_zip64": True})
    style = cache(lambda **properties: book.add_format(properties))
    records, set_aside = _sheets("Records", year.records), _sheets("Set aside", year.set_aside)

    def add(name: str, headings: Sequence[str], rows: Iterable[Sequence[Any]], widths: Sequence[int] = ()) -> None:
        sheet = book.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        for column, heading in enumerate(headings):
            sheet.set_column(column, column, widths[column] if widths else max(19, len(heading) + 2))
            write_text(sheet, 0, column, heading, style(bold=True))
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row):
                _write_cell(sheet, number, column, value, style)

    title = f"{'SYNTHETIC DATA. ' * year.run['is_synthetic']}{year.run['settings'].utility_name or 'Reliability'}"
    headings = [f"{title}, {year.year}", "With major event days", "Without them", "As published, with", "Without them"]
    add("Figures", headings, _figures(year), [48, 22, 22, 22, 22])
    add("Days", _DAY_HEADINGS, (_day(year, day, line, records) for line, day in enumerate(year.days, 2)))
    for name, rows in records.items():
        add(name, [*_RECORD_HEADINGS, *year.asked], (_record(row, line) for line, row in enumerate(rows, 2)))
    for name, rows in set_aside.items():
        add(name, _SET_ASIDE_HEADINGS, (list(row.values()) for row in rows))
    inputs = ([each["kind"], each["file"], each["sha256"]] for each in year.inputs)
    add("Inputs", ["Setting", "File", "SHA-256"], inputs, [20, 40, 70])
    close(book)


def _sheets(name: str, rows: list[Row]) -> dict[str, list[Row]]:
    starts = range(0, len(rows) or 1, ROWS_PER_SHEET)
    return {
        f"{name} {number}" if start else name: rows[start : start + ROWS_PER_SHEET]
        for number, start in enumerate(starts, 1)
    }


def _write_cell(sheet: Any, row: int, column: int, value: Any, style: Any) -> None:
    if isinstance(value, Formula):
        result = "" if value.result is None else value.result
        sheet.write_formula(row, column, value.text, style(num_format=value.number_format), result)
    elif isinstance(value, bool):
        sheet.write_string(row, column, _yes(value))
    elif isinstance(value, int | float):
        sheet.write_number(row, column, value)
    elif isinstance(value, date) and value.year > 1900:
        sheet.write_datetime(row, column, value, style(num_format=_DATES[type(value)]))
    elif value is not None:
        write_text(sheet, row, column, str(value))


def _yes(value: bool) -> str:
    return "Yes" if value else "No"


def _record(row: Row, line: int) -> list[Any]:
    minutes = Formula(f"ROUND((I{line}-H{line})*86400,0)/60", row["minutes"]) if row["started_at"] else row["minutes"]
    return [
        *(row[name] for name in ("outage_id", "stage_number", "source_file", "source_line", "area", "cause")),
        *(row["local_date"], row["started_at"], row["restored_at"], minutes, row["customers"], row["own_minutes"]),
        Formula(f'IF(L{line}="",J{line}*K{line},L{line})', row["customer_minutes"]),
        *(row["is_planned"], row["is_covered"], *row["asked"]),
    ]


def _day(year: Year, day: Row, line: int, records: dict[str, list[Row]]) -> list[Any]:
    served, minutes, customers = day["customers_served"], day["customer_minutes"], day["customers_interrupted"]
    given = [day["local_date"], day["is_covered"], served]
    if minutes is None or not served:
        return given
    has_counts, is_own = year.run["settings"].has_snapshots, day["year"] == year.year

    def total(column: str, result: float) -> Formula | float:
        sums = (_sum_of_day(name, len(rows) + 1, column, line, has_counts) for name, rows in records.items())
        return Formula("+".join(sums), result, "#,##0") if is_own else result

    is_major = f'IF(F{line}=0,"No",IF(H{line}>LN({_T_MED})+1E-12,"Yes","No"))'
    return [
        *given,
        total("M", minutes),
        None if has_counts else total("K", customers),
        Formula(f"D{line}/C{line}", minutes / served, "0.0000"),
        None if has_counts else Formula(f"E{line}/C{line}", customers / served, "0.000000"),
        Formula(f'IF(F{line}>0,LN(F{line}),"")', math.log(minutes / served) if minutes else None, "0.0000"),
        Formula(is_major, _yes(day["is_major_event_day"])) if is_own and year.figures[0]["t_med_minutes"] else None,
    ]


def _sum_of_day(sheet: str, last_line: int, column: str, line: int, has_counts: bool) -> str:
    conditions = {"G": f"A{line}", "O": '"Yes"', "N": f'IF({_PLANNED}="Yes","<>None","No")'}
    if not has_counts:
        conditions["J"] = f'">"&{_MOMENTARY}'
    cells = {name: f"'{sheet}'!${name}$2:${name}${last_line}" for name in (column, *conditions)}
    return f"SUMIFS({cells[column]},{','.join(f'{cells[name]},{test}' for name, test in conditions.items())})"


def _figures(year: Year) -> list[list[Any]]:
    """The rows from the second on. The formulas name them by their lines."""
    own = [line for line, day in enumerate(year.days, 2) if day["year"] == year.year]
    days = {name: f"Days!{name}{own[0]}:{name}{own[-1]}" for name in "DEFGI"}
    published, settings = year.figures[0], year.run["settings"]

    def index(label: str, name: str, formulas: Sequence[str], form: str) -> list[Any]:
        values = [row[name] for row in year.figures]
        live = [
            None if value is None else Formula(text, value, form) for text, value in zip(formulas, values, strict=True)
        ]
        return [label, *live, *values]

    def sums(column: str) -> list[str]:
        return [f"SUM({days[column]})", f'SUMIFS({days[column]},{days["I"]},"No")']

    major_event_days = Formula(f'COUNTIF({days["I"]},"Yes")', published["major_event_days"], "0")
    return [
        index("SAIDI (minutes)", "saidi_minutes", sums("F"), "#,##0.00"),
        index("SAIFI", "saifi", sums("G"), "0.0000"),
        index("CAIDI (minutes)", "caidi_minutes", ["B5/B6", "C5/C6"], "#,##0.00"),
        index("Customer minutes", "customer_minutes", sums("D"), "#,##0"),
        index("Customers interrupted", "customers_interrupted", sums("E"), "#,##0"),
        ["Major event days", published["t_med_minutes"] and major_event_days, None, published["major_event_days"]],
        [],
        *_threshold(year, own),
        [],
        ["A momentary interruption lasts at most (minutes)", _MOMENTARY_MINUTES],
        ["Planned work counts", settings.count_planned],
        ["Days are those of", settings.timezone or "UTC"],
        ["Computed", f"{year.run['built_at']:%Y-%m-%d %H:%M} UTC, by grid_resilience {year.run['version']}"],
        *([["Note", published["note"]]] if published["note"] else []),
        [],
        *map(list, _GUIDE.items()),
    ]


def _threshold(year: Year, own: list[int]) -> list[list[Any]]:
    """Lines 9 to 12."""
    source, t_med = year.figures[0]["t_med_source"], year.figures[0]["t_med_minutes"]
    mean = deviation = None
    words = "The setting t_med_minutes" if t_med else "Nothing: too few days have interruptions"
    threshold = t_med
    if source in ("earlier_years", "own_year"):
        last = own[-1] if source == "own_year" else own[0] - 1
        days = year.days[: last - 1]
        logarithms = [
            math.log(day["customer_minutes"] / day["customers_served"])
            for day in days
            if day["customer_minutes"] and day["customers_served"]
        ]
        words = f"The days from {days[0]['local_date']} to {days[-1]['local_date']}"
        mean = Formula(f"AVERAGE(Days!H2:H{last})", statistics.fmean(logarithms), "0.0000")
        deviation = Formula(f"STDEV(Days!H2:H{last})", statistics.stdev(logarithms), "0.0000")
        threshold = Formula("EXP(B10+2.5*B11)", t_med, "0.0000")
    return [
        ["T_MED is from", words],
        ["Mean of ln SAIDI", mean],
        ["Standard deviation of ln SAIDI", deviation],
        ["T_MED (minutes)", threshold, None, t_med],
    ]
