"""The daily outage model of every area, as the tables `daily_outage_model` and `daily_outage_fits`."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats.by_area import (
    NEEDS_SINGLE_OUTAGES,
    Row,
    each_area,
    interval_fields,
    notes_where,
    number_fields,
)
from grid_resilience.analysis.stats.daily_model import DailyModel, deviance, held_out, too_little
from grid_resilience.analysis.stats.daily_terms import MEASURES, TERMS, weather_of
from grid_resilience.tables import DATE, INTEGER, NUMBER, TEXT, to_table

WORSE_THAN_NAIVE = "On the seasons left out, this area's weather model did worse than the plain mean."
NOT_HELD_OUT = "The other seasons hold too little for a fit, so this one is not forecast from them."

DAILY_MODEL = pa.schema(
    [
        ("area", TEXT),
        ("local_date", DATE),
        ("season", INTEGER),
        ("outages", INTEGER),
        ("expected_outages", NUMBER),
        *interval_fields("held_out_outages"),
        ("naive_outages", NUMBER),
        ("station", TEXT),
        ("wind_measure", TEXT),
        *number_fields(*MEASURES),
        ("note", TEXT),
    ]
)
DAILY_FITS = pa.schema(
    [
        *[(name, TEXT) for name in ("area", "term", "formula")],
        *number_fields("coefficient", "term_mean"),
        *[(name, INTEGER) for name in ("days", "outages")],
        ("note", TEXT),
    ]
)


def no_model(area: Any, days: pd.DataFrame) -> str | None:
    """Why a row of `areas` with these days of weather gets no model, if it does not."""
    if pd.isna(area.outages):
        return NEEDS_SINGLE_OUTAGES
    if pd.isna(area.station):
        return "The area has no weather station within max_station_km."
    return too_little(days.outages.to_numpy(float))


def daily_model_table(days: pd.DataFrame, areas: pd.DataFrame) -> pa.Table:
    """`days` have weather, and are in order of date."""
    tables = [DAILY_MODEL.empty_table()]
    for area, own in each_area(areas, days):
        if reason := no_model(area, own):
            tables.append(to_table(own.assign(note=reason), DAILY_MODEL))
            continue
        weather, outages = weather_of(own), own.outages.to_numpy(float)
        mean, low, high, naive = held_out(weather, outages, own.season.to_numpy())
        is_worse = np.nansum(deviance(outages, mean)) > np.nansum(deviance(outages, naive))
        rows = own.assign(
            expected_outages=DailyModel.fit(weather, outages).regression.mean(weather),
            held_out_outages=mean,
            held_out_outages_low=low,
            held_out_outages_high=high,
            naive_outages=naive,
            note=notes_where({NOT_HELD_OUT: np.isnan(mean), WORSE_THAN_NAIVE: np.full(len(own), is_worse)}),
        )
        tables.append(to_table(rows, DAILY_MODEL))
    return pa.concat_tables(tables)


def daily_fits_table(days: pd.DataFrame, areas: pd.DataFrame) -> pa.Table:
    rows: list[Row] = []
    for area, own in each_area(areas, days):
        if reason := no_model(area, own):
            rows.append({"area": area.area, "term": "level", "note": reason})
        else:
            facts = {"area": area.area, "days": len(own), "outages": own.outages.sum()}
            rows += [facts | term for term in _terms(DailyModel.fit(weather_of(own), own.outages.to_numpy(float)))]
    return to_table(rows, DAILY_FITS)


def _terms(model: DailyModel) -> Iterator[Row]:
    fit = model.regression
    yield {"term": "level", "formula": "1", "coefficient": fit.levels[0], "term_mean": 1.0}
    for name, coefficient, mean in zip(fit.terms, fit.coefficients, fit.term_means, strict=True):
        formula = TERMS[name].formula.format(**fit.knees._asdict())
        yield {"term": name, "formula": formula, "coefficient": coefficient, "term_mean": mean}
    yield {"term": "dispersion_level", "formula": "1", "coefficient": model.scatter.level}
    capped = f"ln(min(expected_outages, {model.scatter.highest_mean:.6g}))"
    yield {"term": "dispersion_slope", "formula": capped, "coefficient": model.scatter.slope}
