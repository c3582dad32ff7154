"""`zone_backtests`: each storm, forecast from the zone's other years. And the hours that this recommends."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats.by_area import Row, interval_fields, join_notes, number_fields
from grid_resilience.analysis.stats.exponential_sums import fit_exponential_sum
from grid_resilience.analysis.stats.rate_curves import Method, fit_rate_curve
from grid_resilience.analysis.stats.rate_tables import METHOD_OF_SETTING
from grid_resilience.analysis.stats.recommended import METHODS, Candidates, folds
from grid_resilience.analysis.zones.fits import MIN_STORMS, each_zone
from grid_resilience.analysis.zones.forecast_table import CREDIBLE_MULTIPLE, PERCENTILES
from grid_resilience.analysis.zones.forecasts import Restoration, draw_outages
from grid_resilience.settings import Settings
from grid_resilience.tables import INTEGER, TEXT, TIMESTAMP, beside, to_table

# A zone with fewer outages in its storms is not worth the fits.
MIN_OUTAGES = 50
# Of the hours. In a tie the first wins.
CANDIDATES = ("naive", "curve", "study")

SCHEMA = pa.schema(
    [
        ("zone_id", TEXT),
        ("started_at", TIMESTAMP),
        *number_fields("intensity"),
        ("outages", INTEGER),
        *interval_fields("forecast_outages"),
        *number_fields("naive_outages", "restoration_hours", *(f"{name}_restoration_hours" for name in CANDIDATES)),
        ("note", TEXT),
    ]
)
FORECAST_COLUMNS = pa.schema(
    [
        *number_fields("recommended_restoration_hours"),
        ("recommended_method", TEXT),
        ("backtest_storms", INTEGER),
        *number_fields("outages_skill_percent", "restoration_skill_percent", "recommended_skill_percent"),
    ]
)


def backtest_table(
    restoration_fits: pd.DataFrame, storms: pd.DataFrame, events: pd.DataFrame, settings: Settings
) -> pa.Table:
    """`storms` have an intensity, and are in order of time."""
    rows: list[Row] = []
    for zone, own, own_events in each_zone(restoration_fits, storms, events):
        if zone.is_blocked or own.outages.sum() < MIN_OUTAGES:
            reason = zone.note if zone.is_blocked else f"Not tested: that needs {MIN_OUTAGES} outages in storms."
            rows += own.assign(note=reason).to_dict("records")
            continue
        years = own.started_at.dt.year.to_numpy()
        fold = folds(years)
        for out in (fold == number for number in np.unique(fold)):
            other_events = own_events[~own_events.started_at.dt.year.isin(years[out])]
            method, random = METHOD_OF_SETTING[settings.forecast_fit], np.random.default_rng(settings.seed)
            columns = _forecast(own[~out], other_events, own.intensity.to_numpy()[out], method, random)
            rows += own[out].assign(**columns).to_dict("records")
    return to_table(sorted(rows, key=lambda row: (row["zone_id"], row["started_at"])), SCHEMA)


def _forecast(
    storms: pd.DataFrame, events: pd.DataFrame, at: np.ndarray, method: Method, random: np.random.Generator
) -> dict[str, Any]:
    """As zone_forecasts would, but a count too high to be published is tested at the limit, and not let off."""
    if len(storms) < MIN_STORMS:
        return {"note": f"Not tested: that needs {MIN_STORMS} storms in other years."}
    intensity, outages = storms.intensity.to_numpy(float), storms.outages.to_numpy(float)
    poisson = fit_rate_curve(intensity, outages, method="poisson")
    if not poisson.is_fitted:
        return {"note": f"Not tested: the other years give no curve. {poisson.note}"}
    chosen = poisson if method == "poisson" else fit_rate_curve(intensity, outages, method=method)
    expected = np.minimum((chosen if chosen.is_fitted else poisson).predict(at), CREDIBLE_MULTIPLE * outages.max())
    low, high = np.percentile([draw_outages(poisson, intensity, outages, x, random) for x in at], PERCENTILES, axis=1)
    means = events.groupby("event_size").event_duration_hours.mean()
    restoration = Restoration(fit_exponential_sum(means.index, means, "rising"), means.min())
    return {
        "forecast_outages": expected,
        "forecast_outages_low": np.minimum(low, expected),
        "forecast_outages_high": np.maximum(high, expected),
        "naive_outages": outages.mean(),
        "study_restoration_hours": restoration.hours(expected),
        "curve_restoration_hours": _hours_by_curve(storms, expected),
        "naive_restoration_hours": storms.restoration_hours.mean(),
        "note": restoration.curve.note if not restoration.curve.is_fitted else None,
    }


def _hours_by_curve(storms: pd.DataFrame, outages: np.ndarray) -> np.ndarray:
    """Through the zone's own storms. Less than one outage is the chance of one."""
    felt = storms[storms.outages > 0].sort_values("outages")
    fit = Candidates.fit(felt.outages.to_numpy(float), felt.restoration_hours.to_numpy(float), np.ones(len(felt)), ())
    return np.minimum(outages, 1) * fit.predict(np.maximum(outages, 1))[METHODS.index("curve")]


def with_backtests(forecasts: pa.Table, storms: pd.DataFrame, backtests: pd.DataFrame) -> pa.Table:
    """`zone_forecasts` with the recommended hours, each figure's skill, and a warning where that is negative."""
    rows = forecasts.to_pandas()
    tables, notes = [FORECAST_COLUMNS.empty_table()], []
    for _, own, own_storms, tests in each_zone(rows[["zone_id"]].drop_duplicates(), rows, storms, backtests):
        tests = tests[tests.forecast_outages.notna()]
        skills = {name: _skill(tests, f"{name}_restoration_hours", "restoration_hours") for name in CANDIDATES}
        of_outages, is_forecast = _skill(tests, "forecast_outages", "outages"), own.outages.notna().to_numpy()
        columns = own[[]].assign(
            backtest_storms=len(tests), outages_skill_percent=of_outages, restoration_skill_percent=skills["study"]
        )
        lost = {"the outages": of_outages < 0, "the study's restoration hours": skills["study"] < 0}
        names = " and ".join(name for name, applies in lost.items() if applies)
        caution = f"In the zone's backtest, a naive forecast beat {names}." if names else None
        if np.isnan(skills["naive"]):
            caution = "Not tested, so no hours are recommended: zone_backtests says why."
        elif is_forecast.any():
            hours = {
                "naive": own_storms.restoration_hours.mean(),
                "curve": _hours_by_curve(own_storms, own.outages.to_numpy()),
                "study": own.restoration_hours.to_numpy(),
            }
            best = max((name for name in CANDIDATES if np.isfinite(skills[name])), key=lambda name: skills[name])
            columns["recommended_restoration_hours"] = np.where(is_forecast, hours[best], np.nan)
            columns = columns.assign(recommended_method=best, recommended_skill_percent=skills[best])
        notes += [join_notes([note, caution if has else None]) for note, has in zip(own.note, is_forecast, strict=True)]
        tables.append(to_table(columns, FORECAST_COLUMNS))
    return beside(forecasts, pa.concat_tables(tables).append_column("note", pa.array(notes, TEXT)))


def _skill(tests: pd.DataFrame, forecast: str, observed: str) -> float:
    """By how much the mean absolute error lies below the naive forecast's, in percent."""
    actual, predicted, naive = (tests[name].to_numpy(float) for name in (observed, forecast, f"naive_{observed}"))
    error, naive_error = (np.abs(values - actual)[np.isfinite(predicted)].sum() for values in (predicted, naive))
    return round(100 * (1 - error / naive_error), 9) + 0.0 if naive_error > 0 else np.nan
