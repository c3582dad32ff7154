"""What one area can expect on the days of a weather forecast: outages, customers out and restoration time."""

import numpy as np
import pandas as pd
from scipy import special

from grid_resilience.analysis.stats.by_area import Row, notes_where, with_interval
from grid_resilience.analysis.stats.daily_model import CREDIBLE_MULTIPLE, INTERVAL, DailyModel
from grid_resilience.analysis.stats.daily_terms import MEASURES, weather_of

DRAWS = 4000
# A day's customers for each outage are drawn from the past days of its count, and this many smaller and larger.
NEIGHBOURS = 10
HOURS = "recommended_event_duration_hours"
# The name and unit of each measure whose record can be broken, and 1 where a high value breaks it.
_EXTREMES = {
    "peak_wind_mph": ("highest wind", "mph", 1),
    "gust_mph": ("highest gust", "mph", 1),
    "precipitation_in": ("wettest day", "in", 1),
    "snowfall_in": ("snowiest day", "in", 1),
    "min_temperature_f": ("coldest day", "°F", -1),
    "max_temperature_f": ("hottest day", "°F", 1),
}


def area_outlook(history: pd.DataFrame, days: pd.DataFrame, durations: pd.DataFrame, seed: int) -> pd.DataFrame:
    """`days` with their forecasts. The model is fitted again, to the measures that they and the history both have.

    Args:
        history: the area's days with weather, in order, with `outages` and `customers_interrupted`.
        days: the weather forecast, in order of `local_date`.
        durations: the area's rows of `event_predictions`, in order of size.
        seed: of the draws behind the customers and the hours.
    """
    lacking = [name for name in MEASURES if days[name].isna().all()]
    outages = history.outages.to_numpy(float)
    model = DailyModel.fit(weather_of(history.drop(columns=lacking)), outages)
    means = model.regression.mean(weather_of(days))
    is_credible = means < model.regression.ceiling

    rows = []
    lows, highs = (ends.astype(int) for ends in model.scatter.interval(means))
    for mean, low, high, is_given in zip(means, lows, highs, is_credible, strict=True):
        random, size = np.random.default_rng(seed), model.scatter.size(mean)
        counts = np.maximum(random.negative_binomial(size, size / (size + mean), DRAWS), low)
        row = with_interval("outages", mean, (low, high)) | _customers(history, mean, counts, random)
        rows.append(row | _hours(durations, mean, counts, random) if is_given else {})

    beyond = {
        f"Beyond the record, whose {name} is {sign * (sign * history[measure]).max():.3g} {unit}.": (
            sign * days[measure] > (sign * history[measure]).max()
        )
        for measure, (name, unit, sign) in _EXTREMES.items()
    }
    too_many = (
        f"No figure: the model gives over {CREDIBLE_MULTIPLE} times the worst day's {outages.max():,.0f} outages."
    )
    no_hours = "No restoration time: see recommended_note in event_predictions, for this size."
    notes = beyond | {
        too_many: ~is_credible,
        f"More outages than the worst day on record, which had {outages.max():,.0f}.": is_credible
        & (means > outages.max()),
        no_hours: [bool(row) and "restoration_hours" not in row for row in rows],
    }
    flags = {"is_beyond_record": np.any(list(beyond.values()), axis=0), "note": notes_where(notes)}
    return days.join(pd.DataFrame(rows, index=days.index)).assign(**flags)


def _customers(history: pd.DataFrame, mean: float, counts: np.ndarray, random: np.random.Generator) -> Row:
    outages, customers = history.outages.to_numpy(), history.customers_interrupted.to_numpy()
    if not customers.any():
        return {}
    order = np.argsort(outages, kind="stable")[(outages == 0).sum() :]
    first = np.maximum(np.searchsorted(outages[order], counts, "left") - NEIGHBOURS, 0)
    beyond = np.minimum(np.searchsorted(outages[order], counts, "right") + NEIGHBOURS, len(order))
    past = order[random.integers(first, beyond)]
    draws = counts * customers[past] / outages[past]
    return with_interval("customers_out", mean * draws.sum() / max(counts.sum(), 1), np.quantile(draws, INTERVAL))


def _hours(durations: pd.DataFrame, mean: float, counts: np.ndarray, random: np.random.Generator) -> Row:
    """As if the day's outages were one event. Each half of an event's own interval is taken as lognormal."""
    middle, low, high = (durations[HOURS + end].to_numpy(float) for end in ("", "_low", "_high"))
    size = max(round(mean), 1)
    if size > len(middle) or np.isnan(middle[size - 1]):
        return {}
    at, normal = np.clip(counts, 1, len(middle)) - 1, random.standard_normal(DRAWS) / special.ndtri(INTERVAL[1])
    multiple = np.where(normal < 0, low[at], high[at]) / np.maximum(middle[at], 1e-9)
    draws = np.where(counts > 0, middle[at] * multiple ** np.abs(normal), 0)
    # A few draws may fall on a size with no interval.
    ends = np.nanquantile(draws, INTERVAL) if np.isnan(draws).mean() < INTERVAL[0] else (np.nan, np.nan)
    return with_interval("restoration_hours", middle[size - 1], ends)
