"""Puts the sections in order, and writes the file."""

from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from pathlib import Path

import jinja2
from markupsafe import Markup

from grid_resilience.report.blocks import Block
from grid_resilience.report.marts import Marts
from grid_resilience.report.sections import (
    areas,
    benefits,
    checks,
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

# The file stays under 10 MB, of which plotly.js takes 4.8. Areas get what is left, largest first.
MOST_BYTES = 9_700_000


def write_report(warehouse: Path, target: Path) -> None:
    """Draws the report of a built warehouse. The same warehouse always gives the same bytes."""
    with open_warehouse(warehouse) as connection:
        page = _page(Marts(connection))
    target.write_bytes(page.encode())


def _page(marts: Marts) -> str:
    plotly = Markup((files("plotly") / "package_data" / "plotly.min.js").read_text("utf-8"))
    opening = [(section, _html(section.build(marts))) for section in OPENING]
    closing = [(section, _html(section.build(marts))) for section in CLOSING]
    room = MOST_BYTES - _size([plotly, *(body for _, body in opening + closing)])
    return _template("page.html").render(
        subtitle=f"Outages from {findings.period(marts)} · built on {day(marts.run['built_at'])}",
        is_synthetic=marts.run["is_synthetic"],
        opening=opening,
        area_sections=list(FOR_EACH_AREA),
        areas=_areas_that_fit(marts, room),
        area_count=len(marts.areas),
        closing=closing,
        plotly=plotly,
    )


def _areas_that_fit(marts: Marts, room: int) -> list[tuple[str, list[Markup]]]:
    """Each area's label in the menu, with its part of each section."""
    drawn: list[tuple[str, list[Markup]]] = []
    for area in marts.areas:
        bodies = [_html(section.build(marts, area)) for section in FOR_EACH_AREA]
        room -= _size(bodies)
        if drawn and room < 0:
            break
        drawn.append((f"{area['label']}: {counted(area['outages'], 'outage')}", bodies))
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
