"""Writes the file: the opening page as HTML, and the marts' rows once, from which the browser draws the rest."""

from importlib.resources import files
from pathlib import Path

import jinja2
from markupsafe import Markup

from grid_resilience.app.report import (
    datasets,
    menus,
    opening,
    outlines,
    plan_datasets,
    provenance,
    storm_datasets,
    study_datasets,
)
from grid_resilience.app.report.marts import Marts
from grid_resilience.app.report.packing import as_json, pack, pack_rows
from grid_resilience.app.warehouse.migration import up_to_date

# The file stays under 8 MB, of which plotly.js takes 4.8.
MOST_DATA_BYTES = 2_900_000

# In the order in which they run, which is that of the sections on the page.
SCRIPTS = (
    *("data", "wording", "view", "tables", "charts", "maps", "copying", "page", "navigation", "paper"),
    *(f"sections/{name}" for name in ("terms", "reliability", "record", "storms", "risk", "plan", "effects")),
    *(f"sections/{name}" for name in ("scenarios", "places", "forecasts")),
    *(f"appendix/{name}" for name in ("reliability", "investments", "wind", "risk", "events", "curves", "zones")),
    *(f"appendix/{name}" for name in ("notes", "method")),
)
RUN_FACTS = ("version", "dbt_version", "duckdb_version", "python_version", "rows_read", "rows_kept", "rows_set_aside")
SETTINGS = (
    *("timezone", "area_by", "wind_from", "max_station_km", "event_link_hours", "event_link_km", "rate_fit"),
    *("medium_event_size", "large_event_size", "cost_per_customer_hour", "min_outage_minutes"),
)


def write_report(warehouse: Path, target: Path, prefix: str | None = None) -> None:
    """Draws the report of a built warehouse. The same warehouse always gives the same bytes."""
    with up_to_date(warehouse, prefix) as connection:
        page = _page(Marts(connection))
    target.parent.mkdir(parents=True, exist_ok=True)
    target.with_suffix(".partial").write_bytes(page.encode())
    target.with_suffix(".partial").replace(target)


def _page(marts: Marts) -> str:
    limits = menus.Limits()
    while len(data := _data(marts, limits)) > MOST_DATA_BYTES and limits.areas > 1:
        limits = limits.halved()
    assets = files(__package__) / "assets"
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    return environment.from_string((assets / "page.html").read_text("utf-8")).render(
        heading=provenance.heading(marts),
        answers=opening.answers(marts),
        cautions=opening.cautions(marts),
        failures=opening.failures(marts),
        data=Markup(data),
        style=Markup((assets / "style.css").read_text("utf-8")),
        plotly=Markup((files("plotly") / "package_data" / "plotly.min.js").read_text("utf-8")),
        script=Markup("\n".join((assets / f"{name}.js").read_text("utf-8") for name in SCRIPTS)),
    )


def _data(marts: Marts, limits: menus.Limits) -> str:
    menus.choose(marts, limits)
    by_station = marts.settings.get("wind_from") == "nearest" and not marts.has_snapshots
    queries = datasets.tables(limits) | storm_datasets.tables(limits) | plan_datasets.tables(limits)
    queries |= study_datasets.tables(by_station)
    drawn = datasets.drawings(limits) | storm_datasets.drawings(limits) | plan_datasets.drawings()
    drawn |= study_datasets.drawings(limits, by_station)
    tables = {"zones": pack_rows(outlines.coarsened(marts, marts.rows(queries.pop("zones"))))}
    tables |= {name: pack(*marts.result(query)) for name, query in queries.items()}
    tables |= {name: pack(*marts.result(query), 4) for name, query in drawn.items()}
    tables |= {
        "checks": pack_rows(marts.checks),
        "inputs": pack_rows(provenance.inputs(marts)),
        "settings": pack_rows(provenance.settings(marts)),
    }
    facts = {name: marts.run[name] for name in RUN_FACTS} | {name: marts.settings.get(name) for name in SETTINGS}
    facts |= {
        "has_counts": marts.has_snapshots,
        "has_cost_table": bool(
            marts.settings.get("interruption_costs") or marts.settings.get("interruption_costs_relation")
        ),
        "price": provenance.price(marts),
        "wind_by_station": by_station,
        "outages": marts.first("select sum(outages)::bigint as outages from areas")["outages"],
    }
    return as_json({"facts": facts, "tables": tables})
