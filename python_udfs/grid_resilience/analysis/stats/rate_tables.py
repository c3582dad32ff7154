"""The outage rate curves of every area, as the tables `outage_rate_fits` and `outage_rate_curves`."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats.by_area import Row, each_area, interval_fields, join_notes, number_fields
from grid_resilience.analysis.stats.rate_curves import METHODS, MODELS, Method, RateFit, fit_rate_curve
from grid_resilience.tables import BOOLEAN, INTEGER, TEXT, to_table

METHOD_OF_SETTING: dict[str, Method] = {"study": "least_squares", "poisson": "poisson"}
NO_WIND = "No wind readings cover this area's outages. Give `weather` files of a station near it, for the same years."

KEYS = [("area", TEXT), ("model", TEXT), ("method", TEXT)]
FITS = pa.schema(
    [
        *KEYS,
        *interval_fields("a", "b", "c"),
        ("converts_mph", BOOLEAN),
        ("speeds", INTEGER),
        ("outages", INTEGER),
        *number_fields("rmse_per_hour", "dispersion"),
        ("note", TEXT),
    ]
)
CURVES = pa.schema([*KEYS, ("wind_mph", INTEGER), *interval_fields("outages_per_hour")])


def areas_of(rates: pd.DataFrame) -> pd.DataFrame:
    """The areas that have outage rates. With `wind_from: nearest` they are the stations."""
    return rates[["area"]].drop_duplicates()


def rate_fits_table(rates: pd.DataFrame, areas: pd.DataFrame, rate_fit: str) -> pa.Table:
    rows = (
        {
            **keys,
            **fit.coefficients(),
            "converts_mph": (fit.model, fit.method) == ("exponential", METHOD_OF_SETTING[rate_fit]),
            "speeds": len(points),
            "outages": points.outages.sum(),
            "rmse_per_hour": fit.rmse,
            "dispersion": fit.dispersion if fit.method == "poisson" else None,
            "note": fit.note,
        }
        for keys, points, fit in _fits(rates, areas)
    )
    return to_table(rows, FITS)


def rate_curves_table(rates: pd.DataFrame, areas: pd.DataFrame) -> pa.Table:
    rows = []
    for keys, points, fit in _fits(rates, areas):
        if fit.is_fitted:
            speeds = np.arange(int(points.wind_mph.min()), int(points.wind_mph.max()) + 1)
            values = zip(speeds, fit.predict(speeds), *fit.band(speeds), strict=True)
            rows += [keys | dict(zip(CURVES.names[len(KEYS) :], row, strict=True)) for row in values]
    return to_table(rows, CURVES)


def _fits(rates: pd.DataFrame, areas: pd.DataFrame) -> Iterator[tuple[Row, pd.DataFrame, RateFit]]:
    for area, speeds in each_area(areas, rates[rates.exposure_hours > 0]):
        for model, method in product(MODELS, METHODS):
            points = speeds[speeds.wind_mph > 0] if model == "power" else speeds
            if speeds.empty:
                fit = RateFit(model, method, 0, join_notes([getattr(area, "wind_note", None)]) or NO_WIND)
            else:
                fit = fit_rate_curve(points.wind_mph, points.outages, points.exposure_hours, model, method)
            yield {"area": area.area, "model": model, "method": method}, points, fit
