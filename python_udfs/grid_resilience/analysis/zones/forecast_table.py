"""`zone_forecasts`: each zone's chained curves at the intensities in the settings, with intervals and cautions."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats.by_area import Row, interval_fields, join_notes, number_fields, with_interval
from grid_resilience.analysis.stats.exponential_sums import ExponentialSum
from grid_resilience.analysis.stats.rate_curves import RateFit
from grid_resilience.analysis.stats.rate_tables import METHOD_OF_SETTING
from grid_resilience.analysis.zones.fits import INTENSITY_UNITS, each_zone
from grid_resilience.analysis.zones.forecasts import Restoration, draw_hours, draw_outages
from grid_resilience.settings import Settings
from grid_resilience.tables import BOOLEAN, INTEGER, TEXT, to_table
from grid_resilience.units import MS_PER_MPH

PERCENTILES = (2.5, 97.5)
# An exponential that has run this many times past the zone's worst storm is arithmetic, and no longer a forecast.
CREDIBLE_MULTIPLE = 10
# Nor is a count whose interval reaches this many times that storm.
CREDIBLE_INTERVAL_MULTIPLE = 100

SCHEMA = pa.schema(
    [
        ("zone_id", TEXT),
        ("zone_kind", TEXT),
        *number_fields("intensity"),
        ("intensity_unit", TEXT),
        *number_fields("wind_mph"),
        ("method", TEXT),
        *interval_fields("outages"),
        *number_fields("outages_fit_low", "outages_fit_high"),
        *interval_fields("restoration_hours"),
        ("is_extrapolated", BOOLEAN),
        *number_fields("highest_observed_intensity"),
        ("most_observed_outages", INTEGER),
        *number_fields("curve_outages"),
        ("note", TEXT),
    ]
)


@dataclass(frozen=True)
class _Zone:
    """What is known of one zone. `curves` are by method, and the events are in order of size."""

    unit: str
    curves: dict[str, RateFit]
    method: str
    intensity: np.ndarray
    outages: np.ndarray
    restoration: Restoration
    event_sizes: np.ndarray
    event_hours: np.ndarray


def forecast_table(
    restoration_fits: pd.DataFrame,
    fragility_fits: pd.DataFrame,
    storms: pd.DataFrame,
    events: pd.DataFrame,
    settings: Settings,
) -> pa.Table:
    wanted = {
        "wind": sorted({*settings.forecast_wind_ms, *(MS_PER_MPH * mph for mph in settings.forecast_wind_mph)}),
        "precipitation": sorted(set(settings.forecast_precipitation_in)),
    }
    chosen = METHOD_OF_SETTING[settings.forecast_fit]
    rows = []
    for restoration, fits, own_storms, own_events in each_zone(restoration_fits, fragility_fits, storms, events):
        zone = _gather(restoration, fits, own_storms, own_events, chosen)
        for at in wanted[restoration.zone_kind]:
            row = _facts(zone, restoration, at)
            if restoration.is_blocked:
                row["note"] = restoration.note
            elif not zone.curves["poisson"].is_fitted:
                row["note"] = zone.curves["poisson"].note
            else:
                row |= _forecast(zone, at, np.random.default_rng(settings.seed))
                row["is_extrapolated"] |= row["curve_outages"] > restoration.largest_event_size
                row["note"] = join_notes([row["note"], *_cautions(zone, row, chosen)])
            rows.append(row)
    return to_table(rows, SCHEMA)


def _gather(restoration: Any, fits: pd.DataFrame, storms: pd.DataFrame, events: pd.DataFrame, chosen: str) -> _Zone:
    curves = {
        fit.method: RateFit("exponential", fit.method, fit.storms, fit.note, fit.a, fit.b) for fit in fits.itertuples()
    }
    terms = (restoration.c, restoration.a1, restoration.b1, restoration.a2, restoration.b2)
    events = events.sort_values(["event_size", "event_duration_hours"])
    return _Zone(
        INTENSITY_UNITS[restoration.zone_kind],
        curves,
        chosen if curves[chosen].is_fitted else "poisson",
        storms["intensity"].to_numpy(float),
        storms["outages"].to_numpy(float),
        Restoration(ExponentialSum(*terms, shape="rising", note=restoration.note), restoration.shortest_hours),
        events["event_size"].to_numpy(),
        events["event_duration_hours"].to_numpy(),
    )


def _facts(zone: _Zone, names: Any, at: float) -> Row:
    row = {"zone_id": names.zone_id, "zone_kind": names.zone_kind, "intensity": at, "intensity_unit": zone.unit}
    if names.zone_kind == "wind":
        row["wind_mph"] = round(at / MS_PER_MPH, 9)
    row["is_extrapolated"] = not (len(zone.intensity) and zone.intensity.min() <= round(at, 9) <= zone.intensity.max())
    if len(zone.intensity):
        row |= {"highest_observed_intensity": zone.intensity.max(), "most_observed_outages": zone.outages.max()}
    return row


def _forecast(zone: _Zone, at: float, random: np.random.Generator) -> Row:
    by_method = {method: float(curve.predict(at)) for method, curve in zone.curves.items() if curve.is_fitted}
    outages, worst = by_method[zone.method], zone.outages.max()
    row: Row = {"method": zone.method, "curve_outages": outages, "note": None}
    if not outages <= CREDIBLE_MULTIPLE * worst:
        return row | {"note": f"No forecast: the curve gives over {CREDIBLE_MULTIPLE} times the zone's worst storm."}
    if zone.curves[zone.method].b <= 0 and round(at, 9) > zone.intensity.max():
        return row | {"note": "No forecast: the curve does not rise, so it would make a record storm look harmless."}
    counts = draw_outages(zone.curves["poisson"], zone.intensity, zone.outages, at, random)
    if _interval(counts, outages)[1] > CREDIBLE_INTERVAL_MULTIPLE * worst:
        return row | {"note": "No forecast: the past storms leave the count open by orders of magnitude."}
    row |= with_interval("outages", outages, _interval(counts, outages))
    if max(by_method.values()) <= CREDIBLE_INTERVAL_MULTIPLE * worst:
        row |= {"outages_fit_low": min(by_method.values()), "outages_fit_high": max(by_method.values())}
    if not zone.restoration.curve.is_fitted:
        return row | {"note": f"No restoration time. {zone.restoration.curve.note}"}
    hours = float(zone.restoration.hours(outages))
    durations = draw_hours(zone.restoration, zone.event_sizes, zone.event_hours, counts, random)
    return row | with_interval("restoration_hours", hours, _interval(durations, hours))


def _interval(draws: np.ndarray, forecast: float) -> tuple[float, float]:
    """The draws follow the Poisson fit, so the interval is stretched where least squares lies outside it."""
    low, high = np.percentile(draws, PERCENTILES)
    return min(low, forecast), max(high, forecast)


def _cautions(zone: _Zone, row: Row, chosen: str) -> list[str | None]:
    low, high, largest = zone.intensity.min(), zone.intensity.max(), zone.event_sizes[-1]
    cautions: list[str | None] = []
    if not low <= round(row["intensity"], 9) <= high:
        setting = "forecast_wind_ms" if "wind_mph" in row else "forecast_precipitation_in"
        cautions.append(
            f"Beyond anything observed: the zone's storms run from {low:.3g} to {high:.3g} {zone.unit}. "
            f"The setting {setting} chooses what to forecast for."
        )
    if row.get("restoration_hours") and row["outages"] > largest:
        cautions.append(f"The zone's largest event had {largest:,} outages, so the hours may be far too few.")
    if "outages" in row and "outages_fit_high" not in row:
        cautions.append("The other fragility fit gives far more outages, too many to be a forecast.")
    if zone.method != chosen:
        cautions.append("Least squares found no curve, so this is the Poisson fit's.")
    return [*cautions, zone.curves[zone.method].note]
