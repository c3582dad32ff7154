"""What each year would have come to in average weather, and the trend that is left."""

from typing import NamedTuple

import numpy as np
from scipy import special

from grid_resilience.analysis.stats.daily_model import fit_regression
from grid_resilience.analysis.stats.daily_terms import Weather

MIN_TREND_YEARS = 5


def changes_in_average_weather(
    dates: np.ndarray, weather: Weather, values: np.ndarray, outages: float
) -> dict[int, float]:
    """For each year, what average weather would add to the total of these days' values.

    The total is multiplied by (expected in average weather / expected in its own). The fit gives each year a level, so
    that a trend is not taken for weather. Average weather is the mean of the predictions for the same calendar day of
    every year: a prediction from the mean wind would leave out the storms.
    """
    years, year = np.unique(dates.astype("datetime64[Y]").astype(int) + 1970, return_inverse=True)
    if not values.any():
        return dict.fromkeys(years.tolist(), 0.0)
    factor = fit_regression(weather, values, outages, year).weather_factor(weather)
    months = dates.astype("datetime64[M]")
    month, day = months.astype(int) % 12, (dates - months).astype(int)
    # 29 February goes with the 28th.
    _, calendar_day = np.unique(31 * month + np.where(month == 1, np.minimum(day, 27), day), return_inverse=True)
    average = (np.bincount(calendar_day, factor) / np.bincount(calendar_day))[calendar_day]
    ratios = np.bincount(year, average) / np.bincount(year, factor)
    return dict(zip(years.tolist(), np.bincount(year, values) * (ratios - 1), strict=True))


class Trend(NamedTuple):
    """The change from one year to the next, in percent, with its interval."""

    percent: float
    low: float
    high: float


def fit_trend(years: np.ndarray, values: np.ndarray, confidence_level: float = 0.95) -> Trend:
    """The least squares line through the logarithms of positive `values`, with Student's interval for its slope.

    Each year is one point, so whatever moves a whole year, a storm that the model misjudged included, widens it.
    """
    x, y = years - years.mean(), np.log(values) - np.log(values).mean()
    slope, freedom = x @ y / (x @ x), len(x) - 2
    error = np.sqrt(((y - slope * x) ** 2).sum() / freedom / (x @ x))
    reach = special.stdtrit(freedom, (1 + confidence_level) / 2) * error
    return Trend(*(100 * np.expm1([slope, slope - reach, slope + reach])))
