"""The yearly indices of IEEE 1366 for the whole utility, with the causes and circuits behind them."""

import re
from collections.abc import Iterator

from grid_resilience.report import charts
from grid_resilience.report.blocks import Block, Chart, Choice, Section, Table
from grid_resilience.report.marts import Marts, Row, grouped
from grid_resilience.report.wording import count, counted, figure, fixed, missing, notes, share, year

WORST = 10
MOST_AREAS = 50


def build(marts: Marts) -> Iterator[Block]:
    if not marts.has_customers:
        yield missing("There are no yearly indices.", otherwise="The extract has no count of customers out.")
        return
    years = grouped(_years(marts), "area")
    options = [("All places" if marts.has_snapshots else "The whole utility", list(_indices(years["all"], marts)))]
    names = [area["area"] for area in marts.areas[:MOST_AREAS] if area["area"] != "all"]
    if len(names) > 1:
        options += [(f"Area {name}", list(_indices(years[name], marts))) for name in names if name in years]
    yield Choice("Indices for", options)
    if not marts.has_snapshots:
        yield _worst(marts, "cause")
        yield _worst(marts, "circuit")


def latest(marts: Marts) -> Row:
    """The whole utility's last whole year, or else its last part of one. Empty with no SAIDI."""
    years = [row for row in _years(marts) if row["area"] == "all" and row["saidi_minutes"] is not None]
    return max(years, key=lambda row: (not row["is_part_year"], row["year"]), default={})


def finding(marts: Marts) -> str:
    if not (last := latest(marts)):
        return ""
    when = f"the recorded part of {last['year']}" if last["is_part_year"] else f"{last['year']}, the last whole year"
    text = (
        f"In {when}, the average customer lost power {fixed(last['saifi'], 2)} times (SAIFI), "
        f"for {fixed(last['saidi_minutes'], 1)} minutes in all (SAIDI)."
    )
    if marts.has_snapshots:
        text = (
            f"In {when}, the average customer was without power for {fixed(last['saidi_minutes'], 1)} minutes (SAIDI)."
        )
    if last["major_event_days"]:
        text += (
            f" Without its {counted(last['major_event_days'], 'major event day')}, "
            f"SAIDI was {fixed(last['ordinary_saidi_minutes'], 1)} minutes."
        )
    return text


def _years(marts: Marts) -> list[Row]:
    rows = marts.rows(
        """
        select
            every_day.*,
            ordinary.saidi_minutes as ordinary_saidi_minutes,
            ordinary.saifi as ordinary_saifi,
            ordinary.caidi_minutes as ordinary_caidi_minutes
        from reliability as every_day join reliability as ordinary using (area, year)
        where every_day.includes_major_event_days and not ordinary.includes_major_event_days
        order by area, year
        """
    )
    return [row | {"label": year(row)} for row in rows]


def _indices(years: list[Row], marts: Marts) -> Iterator[Block]:
    if all(row["saidi_minutes"] is None for row in years):
        yield missing("There is no SAIDI or SAIFI.", years)
    yield _chart(years, "saidi_minutes", "SAIDI: time without power", "Minutes per customer served")
    if not marts.has_snapshots:
        yield _chart(years, "saifi", "SAIFI: number of interruptions", "Interruptions per customer served")
    columns = {
        "saidi_minutes": ("SAIDI (minutes)", 1),
        "saifi": ("SAIFI", 3),
        "caidi_minutes": ("CAIDI (minutes)", 1),
        "major_event_days": ("Major event days", 0),
        "t_med_minutes": ("Their threshold (minutes)", 2),
        "ordinary_saidi_minutes": ("SAIDI without them", 1),
        "ordinary_saifi": ("SAIFI without them", 3),
        "ordinary_caidi_minutes": ("CAIDI without them", 1),
        "planned_saidi_minutes": ("SAIDI of planned work", 1),
    }
    if marts.has_snapshots:
        columns = {name: column for name, column in columns.items() if not re.search("saifi|caidi|planned", name)}
    is_contribution = years[0]["area"] != "all" and years[0]["customers_are_utility_wide"]
    yield Table(
        "The indices, year by year",
        ["Year", *(header for header, _ in columns.values())],
        [
            [row["label"], *(figure(fixed(row[name], decimals), str) for name, (_, decimals) in columns.items())]
            for row in years
        ],
        "Planned work is in the last column only." * (not marts.has_snapshots)
        + " * marks part of a year." * any(row["is_part_year"] for row in years)
        + " The divisor is the whole utility's customers: these are the area's contributions." * bool(is_contribution),
    )
    yield from notes(years, lambda row: str(row["year"]))


def _chart(years: list[Row], index: str, title: str, unit: str) -> Chart:
    return Chart(
        title,
        [
            charts.bars(years, "label", index, "All days", charts.BLUE),
            charts.bars(years, "label", f"ordinary_{index}", "Without major event days", charts.AMBER, hatched=True),
        ],
        charts.axes(charts.year_axis(years), charts.axis(unit)),
    )


def _worst(marts: Marts, kind: str) -> Block:
    rows = marts.rows(
        f"""
        select
            {kind} as name,
            sum(interruptions) as interruptions,
            sum(customer_minutes) / 60 as customer_hours,
            sum(customer_minutes) / nullif(sum(sum(customer_minutes)) over (), 0) as share,
            count(worst_rank) > 0 as is_recorded
        from reliability_by_{kind}
        where area = 'all' and includes_major_event_days
        group by {kind}
        order by customer_hours desc, name
        limit {WORST}
        """
    )
    if not any(row["is_recorded"] for row in rows):
        return missing(f"There is no ranking of {kind}s.", otherwise=f"The extract names no {kind}.")
    return Table(
        f"The worst {kind}s in the whole utility, over all years and days",
        [kind.capitalize(), "Interruptions", "Customer hours", "Share of customer hours"],
        [
            [
                row["name"],
                figure(row["interruptions"], count),
                figure(row["customer_hours"], count),
                figure(row["share"], share),
            ]
            for row in rows
        ],
    )


SECTION = Section(
    "Yearly reliability indices",
    "By the standard IEEE 1366, from unplanned outages longer than five minutes.",
    build,
    {
        "SAIDI": "The minutes without power of the average customer in the year.",
        "SAIFI": "The number of times that the average customer lost power.",
        "CAIDI": "The length of the average interruption: SAIDI over SAIFI.",
        "Major event day": "A day whose SAIDI is above a threshold, T_MED, set from the five years before. "
        "Regulators often leave these days out; resilience is about them.",
    },
)
OF_COUNTS = Section(
    SECTION.title,
    "After the standard IEEE 1366, from counts of customers out.",
    build,
    {name: SECTION.terms[name] for name in ("SAIDI", "Major event day")},
)
