"""The largest areas side by side, and how outages grow with the wind."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Row, Warehouse, cell, digits, rows, table
from grid_resilience.app.cli.terminal import wrap

_AREAS_SHOWN = 8
_CURVES_SHOWN = 3
_METHODS = {"least_squares": "least squares", "poisson": "Poisson"}
_HEADER = ("area", "outages", "with a wind speed", "events", "large events a year", "SALEDI")


def lines(db: Warehouse) -> Iterator[str]:
    areas = rows(
        db,
        """
        select areas.*, f_large, saledi from areas left join risk using (area)
        where outages is not null
        order by area = 'unassigned', outages desc, area
        """,
    )
    if not areas:
        return
    yield "By area:"
    yield from table(_HEADER, [_cells(area) for area in areas[:_AREAS_SHOWN]])
    if len(areas) > _AREAS_SHOWN:
        yield f"  and {len(areas) - _AREAS_SHOWN:,} more areas"
    if any(area["is_blocked"] for area in areas[:_AREAS_SHOWN]):
        yield "  An area whose events are chained has no risk and no benefits: see the warning."
    yield from _wind(db)


def _cells(area: Row) -> list[str]:
    counts = (cell(area[column]) for column in ("outages", "outages_with_wind", "events"))
    name = area["area"] + " (chained)" * bool(area["is_blocked"])
    return [name, *counts, digits(area["f_large"]), digits(area["saledi"])]


def _wind(db: Warehouse) -> Iterator[str]:
    curves = rows(
        db,
        f"""
        select
            area,
            list({{'method': method, 'b': b}} order by method) filter (b is not null) as fits,
            min(note) as note
        from outage_rate_fits
        where model = 'exponential' and outages > 0
        group by area
        order by max(outages) desc, area
        limit {_CURVES_SHOWN}
        """,
    )
    for curve in curves:
        slopes = ", ".join(f"{fit['b']:.3f} ({_METHODS[fit['method']]})" for fit in curve["fits"] or ())
        text = f"outage rate = a exp(b mph), b = {slopes}" if slopes else f"no fit. {curve['note']}"
        yield wrap("  ", f"Wind at {curve['area']}: {text}", 4)
