"""Puts the sections in order, and writes the file."""

from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files
from pathlib import Path

import jinja2
from markupsafe import Markup

from grid_resilience.report.blocks import Block, Section
from grid_resilience.report.marts import Marts
from grid_resilience.report.sections import (
    areas,
    benefits,
    checks,
    counties,
    economics,
    findings,
    maps,
    provenance,
    reliability,
    restoration,
    risk,
    sizes,
    storms,
    wind,
    zones,
)
from grid_resilience.report.wording import counted, day
from grid_resilience.warehouse.files import open_warehouse

OPENING = (findings.SECTION, areas.SECTION)
FOR_EACH_AREA = (wind.SECTION, storms.SECTION, sizes.SECTION, risk.SECTION, restoration.SECTION, benefits.SECTION)
CLOSING = (economics.SECTION, maps.SECTION, zones.SECTION, reliability.SECTION, checks.SECTION, provenance.SECTION)

# What needs single outages is left out of a report on counts of customers out.
OF_COUNTS = (
    (counties.FINDINGS, counties.PLACES),
    (counties.EVENTS, counties.WEATHER, risk.SECTION),
    (economics.SECTION, reliability.OF_COUNTS, checks.SECTION, provenance.SECTION),
)

# The file stays under 10 MB, of which plotly.js takes 4.8. Areas get what is left, largest first.
MOST_BYTES = 9_700_000


def write_report(warehouse: Path, target: Path) -> None:
    """Draws the report of a built warehouse. The same warehouse always gives the same bytes."""
    with open_warehouse(warehouse) as connection:
        page = _page(Marts(connection))
    target.write_bytes(page.encode())


def _page(marts: Marts) -> str:
    plotly = Markup((files("plotly") / "package_data" / "plotly.min.js").read_text("utf-8"))
    first, for_each_area, last = OF_COUNTS if marts.has_snapshots else (OPENING, FOR_EACH_AREA, CLOSING)
    opening = [(section, _html(section.build(marts))) for section in first]
    closing = [(section, _html(section.build(marts))) for section in last]
    room = MOST_BYTES - _size([plotly, *(body for _, body in opening + closing)])
    subject = "Customers out" if marts.has_snapshots else "Outages"
    return _template("page.html").render(
        subtitle=f"{subject} from {findings.period(marts)} · built on {day(marts.run['built_at'])}",
        is_synthetic=marts.run["is_synthetic"],
        opening=opening,
        area_sections=list(for_each_area),
        areas=_areas_that_fit(marts, for_each_area, room),
        area_count=len(marts.areas),
        closing=closing,
        plotly=plotly,
    )


def _areas_that_fit(marts: Marts, sections: Sequence[Section], room: int) -> list[tuple[str, list[Markup]]]:
    """Each area's label in the menu, with its part of each section."""
    drawn: list[tuple[str, list[Markup]]] = []
    for area in marts.areas:
        bodies = [_html(section.build(marts, area)) for section in sections]
        room -= _size(bodies)
        if drawn and room < 0:
            break
        size = counted(area["events"], "event") if marts.has_snapshots else counted(area["outages"], "outage")
        drawn.append((f"{area['label']}: {size}", bodies))
    return drawn


def _size(texts: Iterable[str]) -> int:
    return sum(len(text.encode()) for text in texts)


def _html(blocks: Iterable[Block]) -> Markup:
    return _template("blocks.html").module.blocks(blocks)  # type: ignore[attr-defined]


@cache
def _template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "assets"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.get_template(name)
