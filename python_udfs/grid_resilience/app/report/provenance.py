"""Whose data this is, and the inputs and settings behind it. The report leaves the utility, so it names no folder."""

import json
from datetime import UTC, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from grid_resilience.app.report.marts import Marts, Row
from grid_resilience.app.report.wording import count, counted, day, listed

MOST_FILES = 200
LONGEST_SETTING = 4000


def heading(marts: Marts) -> Row:
    name, is_synthetic = marts.settings.get("utility_name"), marts.run["is_synthetic"]
    record = marts.first("select *, sum(outages) over () as all_outages from areas limit 1")
    clock = ZoneInfo(marts.settings["timezone"] or "UTC")
    first, last = (record[end].replace(tzinfo=UTC) for end in ("period_start_at", "period_end_at"))
    # A period that ends at midnight ends with the day before.
    last = max(last - timedelta(seconds=1), first)
    subject = "Counts of customers out" if marts.has_snapshots else counted(record["all_outages"], "unplanned outage")
    return {
        "utility": name or _unnamed(marts),
        "record": f"{subject} from {day(first.astimezone(clock))} to {day(last.astimezone(clock))}",
        "source": (marts.settings.get("data_source") or _files(marts)).rstrip("."),
        "built": day(marts.run["built_at"]),
        "is_synthetic": is_synthetic,
    }


def _unnamed(marts: Marts) -> str:
    if marts.run["is_synthetic"]:
        return "Synthetic utility"
    if marts.has_snapshots:
        return listed([row["label"] for row in marts.rows("select label from listed_areas order by place")])
    return "Unnamed utility"


def price(marts: Marts) -> str:
    """The user's price of an outage, on which every benefit in money rests."""
    table, hourly = marts.settings.get("interruption_costs"), marts.settings.get("cost_per_customer_hour")
    if table == "lbnl_2015":
        return "Outages are valued by Lawrence Berkeley National Laboratory's 2015 table of costs to customers."
    if table or marts.settings.get("interruption_costs_relation"):
        return "Outages are valued by the table of costs to customers that was given for this analysis."
    if not hourly:
        return "An hour without power is valued at the price given for each class of customer."
    has_classes = marts.rows("from outages where customer_class is not null limit 1")
    unless = ", unless their class has its own price" if has_classes else ""
    return f"An hour without power is valued at ${hourly:,.10g} for each customer{unless}."


def _files(marts: Marts) -> str:
    kind = "snapshots" if marts.has_snapshots else "outages"
    if relation := marts.settings.get(f"{kind}_relation"):
        return f"the table {relation}, whose origin is not stated"
    names = [row["file"] for row in inputs(marts) if row["kind"] == kind]
    origin = "generated" if marts.run["is_synthetic"] else "whose origin is not stated"
    if len(names) > 2:
        total = marts.first(f"select count(*) as files from run_inputs where kind = '{kind}'")["files"]
        return f"{names[0]} and {count(total - 1)} more files, {origin}"
    return f"the file{'s' * (len(names) > 1)} {listed(names)}, {origin}"


def inputs(marts: Marts) -> list[Row]:
    files = marts.disclosure.files()
    files.sort(key=lambda row: (row["kind"] not in ("outages", "snapshots"), row["kind"], row["file"]))
    return [row | {"files": len(files)} for row in files[:MOST_FILES]]


def settings(marts: Marts) -> list[Row]:
    """Those that have a value."""
    given = {name: value for name, value in marts.settings.items() if value not in (None, [], {})}
    return [{"setting": name, "value": _written(value)} for name, value in given.items()]


def _written(value: Any) -> str:
    text = _flat(value)
    if isinstance(value, dict):
        text = "\n".join(f"{key}: {_flat(item)}" for key, item in value.items())
    return text if len(text) <= LONGEST_SETTING else f"{text[:LONGEST_SETTING]}… (the table runs has the rest)"


def _flat(value: Any) -> str:
    """Much as gridres.yml has it, with a line for each map in a list."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_flat(item)}" for key, item in value.items() if _is_set(item)) + "}"
    if isinstance(value, list):
        return ("\n" if value and isinstance(value[0], dict) else ", ").join(map(_flat, value))
    if isinstance(value, str):
        return value
    return json.dumps(value).removesuffix(".0")


def _is_set(value: Any) -> bool:
    return value is not False and value not in (None, [], {})
