"""Maps of outage density, weather zones and zone forecasts, on plain axes, since map tiles would need the network."""

import json
import math
import textwrap
from bisect import bisect
from collections.abc import Iterator

import shapely

from grid_resilience.report import charts
from grid_resilience.report.blocks import Block, Chart, Choice, Section, Table, Text
from grid_resilience.report.marts import Marts, Row, grouped
from grid_resilience.report.wording import (
    UNKNOWN,
    count,
    estimate,
    figure,
    given,
    missing,
    notes,
    number,
    with_both_doubts,
)

MOST_CELLS = 10_000
MOST_FORECASTS = 8
MOST_LABELS = 8
MOST_ZONES = 100

# One hue from light to dark, so that the order survives any colour vision and a grey printer.
LIGHT, DARK = (226, 238, 249), (8, 69, 130)
SCALE = [[0, f"rgb{LIGHT}"], [1, f"rgb{DARK}"]]
NO_VALUE = "#dcdcdc"


def build(marts: Marts) -> Iterator[Block]:
    cells = marts.rows(f"from outage_density order by outages desc, latitude, longitude limit {MOST_CELLS}")
    if cells:
        yield from _maps(marts, cells)
    else:
        yield missing("There are no maps.", otherwise="No outage has a latitude and longitude.")
    if marts.rows("from zones where outages > 0 limit 1"):
        yield Text("If a storm of this strength came", "heading")
        yield from _forecasts(marts)


def _maps(marts: Marts, cells: list[Row]) -> Iterator[Block]:
    zones = marts.rows("from zones where geojson is not null order by outages desc, zone_id")
    kinds = grouped(zones, "zone_kind")
    yield _density_map(cells)
    for kind in ("wind", "precipitation"):
        if kind in kinds:
            title = f"{kind.capitalize()} zones and their outages"
            yield _zone_map(title, kinds[kind][:MOST_ZONES], "outages", "Outages")
    for kind in ("wind", "precipitation"):
        if kind not in kinds:
            yield missing(f"There are no {kind} zones.", otherwise=f"They need a {kind} station with coordinates.")
    if any(len(own) > MOST_ZONES for own in kinds.values()):
        yield Text(f"Maps and forecasts show the {MOST_ZONES} zones of each kind with the most outages.", "note")


def _forecasts(marts: Marts) -> Iterator[Block]:
    rows = marts.rows(
        f"""
        select zone_forecasts.*, station, station_name, latitude, longitude, geojson
        from zone_forecasts join zones using (zone_id)
        qualify row_number() over (
            partition by zones.zone_kind, intensity order by zones.outages desc, zone_id
        ) <= {MOST_ZONES}
        order by zones.zone_kind desc, intensity, zone_id
        """
    )
    storms = grouped([row | _quotable(row) | {"storm": _storm_name(row)} for row in rows], "storm")
    if not storms:
        yield missing("There are no forecasts.", otherwise="The settings name no intensity to forecast for.")
    with_numbers_first = sorted(storms, key=lambda name: all(row["outages"] is None for row in storms[name]))
    yield Choice(
        "Forecast for", [(name, list(_forecast(storms[name]))) for name in with_numbers_first[:MOST_FORECASTS]]
    )
    if len(storms) > MOST_FORECASTS:
        yield Text(f"These are {MOST_FORECASTS} of {len(storms)} forecasts. The warehouse has them all.", "note")


def _quotable(row: Row) -> Row:
    """The recommended hours in place of the study's, and no count that lost its backtest. Old warehouses have none."""
    changes: Row = {}
    if row.get("recommended_method") not in (None, "study"):
        changes |= {"restoration_hours_low": None, "restoration_hours_high": None}
        changes["restoration_hours"] = row["recommended_restoration_hours"]
    if (row.get("outages_skill_percent") or 0) < 0:
        changes |= {name: None for name in row if name.startswith("outages")}
    return changes


def _storm_name(row: Row) -> str:
    if row["zone_kind"] == "wind":
        return f"Wind of {given(round(row['intensity'], 2))} m/s ({count(row['wind_mph'])} mph)"
    return f"{given(row['intensity'])} inches of precipitation"


def _forecast(zones: list[Row]) -> Iterator[Block]:
    if all(zone["outages"] is None for zone in zones):
        yield missing("No zone has a forecast for this storm.", zones)
        return
    if any(zone["is_extrapolated"] for zone in zones):
        yield Text("Where the table says so, this storm is beyond any in the record: treat it as a guess.", "caution")
    if drawn := [zone for zone in zones if zone["geojson"]]:
        yield _zone_map("Outages expected", drawn, "outages", "Outages")
        yield _zone_map("Hours until the last restore", drawn, "restoration_hours", "Hours")
    yield Table(
        "The forecast for each zone",
        ["Zone", "Outages", "Hours until the last restore", f"Strongest storm seen ({zones[0]['intensity_unit']})", ""],
        [
            [
                zone_name(zone),
                with_both_doubts(zone, "outages", _outages),
                estimate(zone, "restoration_hours"),
                figure(zone["highest_observed_intensity"]),
                "Beyond the record" if zone["is_extrapolated"] else "",
            ]
            for zone in zones
        ],
        "Small figures are 95% intervals for one storm, and the range over the two fragility fits.",
        folded=len(zones) > 2 * MOST_LABELS,
    )
    yield from notes(zones, zone_name)


def _outages(value: float | None) -> str:
    """Tenths of an outage matter only where there are few."""
    return count(value) if value is not None and (10 <= value < 1000 or value == int(value) < 10) else number(value)


def zone_name(zone: Row) -> str:
    return zone["station_name"] or zone["station"]


def _axes(latitude: float) -> charts.Spec:
    """A degree east is shorter than a degree north, by the cosine of the latitude."""
    plain = {"rangemode": "normal", "zeroline": False, "showgrid": False, "nticks": 6, "automargin": False}
    stretch = round(1 / max(math.cos(math.radians(latitude)), 0.05), 3)
    return charts.axes(
        charts.axis("Longitude (° east)", **plain),
        charts.axis("Latitude (° north)", **plain, scaleanchor="x", scaleratio=stretch),
        showlegend=False,
    )


def _colour_bar(title: str) -> charts.Spec:
    return {"title": {"text": title, "side": "right"}, "thickness": 10, "outlinewidth": 0, "xpad": 4, "len": 0.85}


def _density_map(cells: list[Row]) -> Chart:
    """Cells are drawn as one outline for each shade, which holds for any grid and takes little room."""
    most = max(charts.column(cells, "outages"))
    steps = (1, 3) if most > 200 else (1, 2, 5)
    lows = [low for power in range(10) for step in steps if (low := step * 10**power) <= most]
    shades = grouped([cell | {"shade": bisect(lows, cell["outages"]) - 1} for cell in cells], "shade")
    traces = []
    for shade in sorted(shades):
        low, high = lows[shade], [*lows, most + 1][shade + 1] - 1
        name = count(low) if low == high else f"{low:,}–{high:,}"
        traces.append(_polygons(_strips(shades[shade]), _shade((shade + 0.3) / (len(lows) - 0.7)), name, outline=0))
    return Chart(
        f"Outage density: outages in each {given(cells[0]['cell_km'])} km square",
        traces,
        _axes(cells[0]["latitude"]) | {"showlegend": True},
        f"The {count(MOST_CELLS)} busiest squares." * (len(cells) == MOST_CELLS),
        "map",
    )


def _strips(cells: list[Row]) -> list[list[tuple[float, float]]]:
    """The cells' outlines, with neighbours in a row joined."""
    strips: list[Row] = []
    for cell in sorted(cells, key=lambda cell: (cell["south"], cell["west"])):
        if strips and (strips[-1]["south"], strips[-1]["east"]) == (cell["south"], cell["west"]):
            strips[-1]["east"] = cell["east"]
        else:
            strips.append(dict(cell))
    corners = (("west", "south"), ("east", "south"), ("east", "north"), ("west", "north"))
    return [[(strip[x], strip[y]) for x, y in corners] for strip in strips]


def _zone_map(title: str, zones: list[Row], column: str, unit: str) -> Block:
    values = [zone[column] for zone in zones if zone[column] is not None]
    if not values:
        return missing(f"{title}: there is nothing to map.", zones)
    most = max(values) or 1
    shapes, names = [], []
    for zone in zones:
        value = zone[column]
        written = count(value) if isinstance(value, int) else _outages(value) if column == "outages" else number(value)
        colour = NO_VALUE if value is None else _shade(value / most)
        shapes.append(_polygons(_rings(zone["geojson"]), colour, f"{zone_name(zone)}: {written}", outline=2))
        names.append(_label(zone, written))
    placed = [zone for zone in zones if zone["latitude"] is not None]
    stations = charts.points(placed, "longitude", "latitude", "Station") | charts.labels(map(zone_name, placed))
    stations |= {
        "y": [round(zone["latitude"], 4) for zone in placed],
        "marker": {"color": "#fff", "size": 7, "line": {"color": charts.INK.color, "width": 1.5}},
    }
    traces, layout = [*shapes, stations], _axes(_middle(zones[0])[1])
    if len(zones) <= MOST_LABELS:
        layout["annotations"] = names
    else:
        scale = {"color": [0], "cmin": 0, "cmax": most, "colorscale": SCALE, "colorbar": _colour_bar(unit)}
        traces.append({"x": [None], "y": [None], "mode": "markers", "marker": scale})
    caption = "Darker is more. Circles are weather stations." + f" Grey zones have no figure ({UNKNOWN})." * (
        len(values) < len(zones)
    )
    return Chart(title, traces, layout, caption, "map")


def _label(zone: Row, value: str) -> charts.Spec:
    name = "<br>".join(map(charts.plain, textwrap.wrap(zone_name(zone), 12, max_lines=2, placeholder="…")))
    x, y = _middle(zone)
    place = {"x": x, "y": y, "yanchor": "bottom", "yshift": 5, "showarrow": False}
    return place | {"text": f"{name}<br><b>{value}</b>", "bgcolor": "#ffffffd9", "font": {"size": 10}}


def _middle(zone: Row) -> tuple[float, float]:
    """Its station, unless that is a lone one with no coordinates."""
    if zone["latitude"] is not None:
        return zone["longitude"], zone["latitude"]
    centre = shapely.from_geojson(zone["geojson"]).centroid
    return centre.x, centre.y


def _shade(share: float) -> str:
    return f"rgb{tuple(round(light + share * (dark - light)) for light, dark in zip(LIGHT, DARK, strict=True))}"


def _rings(geojson: str) -> list[list[tuple[float, float]]]:
    geometry = json.loads(geojson)
    polygons = {"Polygon": [geometry.get("coordinates")], "MultiPolygon": geometry.get("coordinates")}
    return [polygon[0] for polygon in polygons.get(geometry["type"], []) if polygon]


def _polygons(rings: list[list[tuple[float, float]]], colour: str, name: str, outline: int) -> charts.Spec:
    x, y = ([v for ring in rings for v in (*(round(corner[side], 4) for corner in ring), None)] for side in (0, 1))
    style = {"mode": "lines", "fill": "toself", "fillcolor": colour, "line": {"color": "#fff", "width": outline}}
    return {"x": x, "y": y, "name": charts.plain(name), "hoverinfo": "name", "hoveron": "fills"} | style


SECTION = Section(
    "Maps and storm forecasts",
    "",
    build,
    {
        "Zone": "The part of the territory that is nearer to one weather station than to any other. Wind and "
        "precipitation each have their own zones.",
        "Forecast": "The storm's strength gives a number of outages, and that number gives a time to restore them, "
        "by the method that did best on the zone's past storms.",
    },
)
