"""The workbook for a filing: a cover, the tables, and what a reviewer needs to check them."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from grid_resilience.app.disclosure import CHECK_COLUMNS, Disclosure
from grid_resilience.app.export.filing_tables import TABLES, WHOLE, WORDS, Column, Table
from grid_resilience.app.export.formatted import Page, write_pages
from grid_resilience.app.export.mart import Mart, quoted
from grid_resilience.settings import Settings


def write_filing(marts: dict[str, Mart], path: Path) -> None:
    (run,) = marts["runs"].rows.to_arrow_table().to_pylist()
    pages = {table.title: _table_page(table, marts[table.mart]) for table in TABLES if table.mart in marts}
    shown = [table for table in TABLES if table.title in pages and pages[table.title].rows]
    left_out = [table for table in TABLES if table not in shown]
    body = [pages[table.title] for table in shown]
    body += [
        _definitions(shown, marts),
        _checks(marts, Disclosure(json.loads(run["inputs"]))),
        _settings(run),
        _inputs(run),
    ]
    cover = _cover(run, _period(marts), body, left_out)
    write_pages(path, [cover, *body], cover.heading)


def _table_page(table: Table, mart: Mart) -> Page:
    """Notes repeat from row to row, so each stands once below the table, under its number."""
    names = [column.name for column in table.columns]
    notes = [
        name
        for name in mart.rows.columns
        if name == "note" or (name.endswith("_note") and name.removesuffix("_note") in names)
    ]
    rows = mart.rows.filter(table.where).order(table.order).select(", ".join(map(quoted, names + notes))).fetchall()
    numbers: dict[str, int] = {}
    cells = []
    for row in rows:
        marks = sorted(numbers.setdefault(note, len(numbers) + 1) for note in row[len(names) :] if note)
        values = [_cell(value, column) for value, column in zip(row, table.columns, strict=False)]
        cells.append([*values, ", ".join(map(str, marks)) or None])
    columns = [*table.columns, *([Column("note", "Notes")] if numbers else [])]
    footnotes = [f"{number}. {note}" for note, number in numbers.items()]
    return Page(table.title, table.title, table.summary, columns, cells, footnotes)


def _cell(value: Any, column: Column) -> Any:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    return value.replace("_", " ").capitalize() if value and column.number_format == WORDS else value


def _page(title: str, summary: str, headings: list[str], rows: list[Any]) -> Page:
    return Page(title, title, summary, [Column(heading, heading, WHOLE) for heading in headings], rows)


def _definitions(tables: list[Table], marts: dict[str, Mart]) -> Page:
    def rows() -> Iterator[tuple[str | None, ...]]:
        for table in tables:
            mart = marts[table.mart]
            yield table.title, "The whole table", mart.description, mart.name
            for column in table.columns:
                yield table.title, column.heading, mart.column_descriptions[column.name], column.name

    headings = ["Sheet", "Column", "Definition", "In the warehouse"]
    return _page("Definitions", "What each column means, and where it comes from.", headings, list(rows()))


def _checks(marts: dict[str, Mart], disclosure: Disclosure) -> Page:
    rows = [
        tuple(disclosure.check(row).values())
        for name in ("data_quality", "extract_checks")
        if name in marts
        for row in marts[name].rows.select(CHECK_COLUMNS).to_arrow_table().to_pylist()
    ]
    rows.sort(key=lambda row: (row[1] == "pass", row[1], row[0]))
    doubts = sum(status != "pass" for _, status, _ in rows)
    summary = f"The checks on the data, of which {doubts} of {len(rows)} did not pass. Those come first."
    return _page("Checks", summary, ["Check", "Result", "Finding"], rows)


def _settings(run: dict[str, Any]) -> Page:
    paths = {each["kind"] for each in json.loads(run["inputs"])}
    defaults = Settings().model_dump(mode="json")
    rows = []
    for name, value in json.loads(run["settings"]).items():
        is_default = value == defaults.get(name)
        if name in paths:
            value = ", ".join(value) if isinstance(value, list) else value
        meaning = Settings.model_fields[name].description if name in Settings.model_fields else None
        rows.append((name, _setting_text(value), "Yes" if is_default else "No", meaning))
    rows.sort(key=lambda row: (row[2], row[0]))
    summary = "Every setting of the run. Those that differ from their default come first."
    return _page("Settings", summary, ["Setting", "Value", "Default", "Meaning"], rows)


def _setting_text(value: Any) -> str | None:
    def given(item: Any) -> Any:
        if isinstance(item, dict):
            return {key: given(each) for key, each in item.items() if each is not None}
        return [given(each) for each in item] if isinstance(item, list) else item

    return value if isinstance(value, str | None) else json.dumps(given(value), ensure_ascii=False)


def _inputs(run: dict[str, Any]) -> Page:
    inputs = json.loads(run["inputs"])
    rows = [(each["kind"], each["file"], each["size_bytes"], each["sha256"]) for each in inputs]
    summary = "The files that were read. A table named by a setting that ends in _relation has no hash."
    return _page("Inputs", summary, ["Setting", "File", "Bytes", "SHA-256"], rows)


def _period(marts: dict[str, Mart]) -> str:
    """Planned work can lie outside the period."""
    days = marts["daily_reliability"].rows.filter("interruptions > 0 or customer_minutes > 0")
    ((first, last),) = days.aggregate("min(local_date), max(local_date)").fetchall()
    return f"{first} to {last}" if first else "None"


def _cover(run: dict[str, Any], period: str, body: list[Page], left_out: list[Table]) -> Page:
    settings = json.loads(run["settings"])
    counts = f"{run['rows_read']:,} read, {run['rows_kept']:,} kept, {run['rows_set_aside']:,} set aside"
    facts = {
        "Data": settings.get("data_source") or "The files on the sheet Inputs.",
        "First and last interruption": period,
        "Days and years are those of": settings["timezone"] or "UTC",
        "Rows": counts if run["rows_read"] else None,
        "Computed": f"{run['built_at']:%Y-%m-%d %H:%M} UTC, by grid_resilience {run['version']}",
        "An empty cell": "The data cannot support that figure, or it does not apply. See the row's notes.",
    }
    rows = [(name, text) for name, text in facts.items() if text]
    rows += [(f"Sheet: {page.title}", page.summary) for page in body]
    rows += [(f"Left out: {table.title}", table.if_empty) for table in left_out]
    summary = "Reliability, storms and the plan."
    if run["is_synthetic"]:
        summary = f"SYNTHETIC DATA, which describes no real utility. {summary}"
    heading = settings.get("utility_name") or "Tables for a filing"
    return Page("Cover", heading, summary, [Column("item", "Item"), Column("detail", "Detail")], rows)
