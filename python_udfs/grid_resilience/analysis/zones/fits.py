"""Each zone's fragility and restoration curves (Wang and others)."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats.by_area import Row, each_area, interval_fields, join_notes, number_fields
from grid_resilience.analysis.stats.exponential_sums import fit_exponential_sum
from grid_resilience.analysis.stats.rate_curves import METHODS, RateFit, fit_rate_curve
from grid_resilience.tables import BOOLEAN, INTEGER, TEXT, to_table

# Two coefficients, and the scatter about them, cannot be told from fewer.
MIN_STORMS = 5
INTENSITY_UNITS = {"wind": "m/s", "precipitation": "in"}

_ZONE = [("zone_id", TEXT), ("zone_kind", TEXT)]
FRAGILITY_SCHEMA = pa.schema(
    [
        *_ZONE,
        ("method", TEXT),
        *interval_fields("a", "b"),
        ("storms", INTEGER),
        ("outages", INTEGER),
        *number_fields("lowest_intensity", "highest_intensity"),
        ("intensity_unit", TEXT),
        ("note", TEXT),
    ]
)
RESTORATION_SCHEMA = pa.schema(
    [
        *_ZONE,
        *number_fields("c", "a1", "b1", "a2", "b2", "shortest_hours", "rmse_hours"),
        *((name, INTEGER) for name in ("events", "sizes", "largest_event_size")),
        ("is_blocked", BOOLEAN),
        ("note", TEXT),
    ]
)


def each_zone(zones: pd.DataFrame, *frames: pd.DataFrame) -> Iterator[tuple[Any, ...]]:
    """Each row of `zones`, followed by its rows of every frame."""
    return each_area(*(frame.assign(area=frame["zone_id"]) for frame in (zones, *frames)))


def fragility_table(zones: pd.DataFrame, impacts: pd.DataFrame) -> pa.Table:
    """`outages = a·exp(b·intensity)` over the storms that both records cover, those with no outages included."""
    rows = []
    for zone, storms in each_zone(zones, impacts.dropna(subset="intensity").sort_values("started_at")):
        intensity, outages = storms["intensity"].to_numpy(float), storms["outages"].to_numpy(float)
        facts = {
            "storms": len(storms),
            "outages": outages.sum(),
            "lowest_intensity": storms["intensity"].min(),
            "highest_intensity": storms["intensity"].max(),
            "intensity_unit": INTENSITY_UNITS[zone.zone_kind],
        }
        for method in METHODS:
            if len(storms) >= MIN_STORMS:
                fit = fit_rate_curve(intensity, outages, method=method)
            else:
                fit = RateFit("exponential", method, len(storms), _too_few(zone, len(storms)))
            note = join_notes([fit.note, *_sentences(storms["note"])])
            rows.append(_identity(zone) | fit.coefficients() | facts | {"method": method, "note": note})
    return to_table(rows, FRAGILITY_SCHEMA)


def restoration_table(zones: pd.DataFrame, event_sizes: pd.DataFrame, allow_chained_events: bool) -> pa.Table:
    """Each size is one point: the `mean_hours` of the zone's `events` of that `event_size`."""
    rows = []
    for zone, sizes in each_zone(zones, event_sizes):
        chain_note = None if allow_chained_events else join_notes(sizes["chain_note"])
        row = _identity(zone) | {
            "events": sizes["events"].sum(),
            "sizes": len(sizes),
            "largest_event_size": sizes["event_size"].max(),
            "is_blocked": chain_note is not None,
            "note": chain_note,
        }
        if not zone.outages:
            row["note"] = zone.note
        elif chain_note is None:
            fit = fit_exponential_sum(sizes["event_size"], sizes["mean_hours"], "rising")
            shortest = sizes["mean_hours"].min() if fit.is_fitted else None
            row |= fit.coefficients() | {"shortest_hours": shortest, "rmse_hours": fit.rmse, "note": fit.note}
        rows.append(row)
    return to_table(rows, RESTORATION_SCHEMA)


def _identity(zone: Any) -> Row:
    return {"zone_id": zone.zone_id, "zone_kind": zone.zone_kind}


def _too_few(zone: Any, storms: int) -> str:
    if not zone.outages:
        return str(zone.note)
    return f"Too little data: the fit needs {MIN_STORMS} storms that both records cover, and has {storms}."


def _sentences(notes: pd.Series) -> list[str]:
    """Storms' notes share sentences, and each is to be said once."""
    return [part.removesuffix(".") + "." for note in notes.dropna().unique() for part in note.split(". ")]
