"""Ten years of synthetic daily outage counts with a known trend, under storms that grow more frequent."""

import numpy as np
import pandas as pd

CALM_OUTAGES = 8
STORMS_IN_FIRST_YEAR, STORMS_IN_LAST_YEAR = 6, 15


def daily_counts(seed: int, change_percent_per_year: float, storm_scatter: float = 0.5) -> pd.DataFrame:
    """`local_date`, `peak_wind_mph` and `outages`. Outages grow exponentially with the wind, which is not the form
    that the daily outage model fits.

    Args:
        seed: of the weather and the counts.
        change_percent_per_year: in the outages of any given weather.
        storm_scatter: the coefficient of variation among storms of one wind speed. That of calm days is 0.35.
    """
    random = np.random.default_rng(seed)
    dates = pd.date_range("2011-01-01", "2020-12-31")
    years = np.arange(len(dates)) / 365.25
    storms_a_year = np.interp(years, [0, 10], [STORMS_IN_FIRST_YEAR, STORMS_IN_LAST_YEAR])
    is_storm = random.random(len(dates)) < storms_a_year / 365.25 * (1 + 0.8 * np.cos(2 * np.pi * years))
    wind = np.where(is_storm, random.uniform(25, 42, len(dates)), random.gamma(12, 1.2, len(dates)))
    mean = (CALM_OUTAGES + 0.02 * np.exp(0.22 * wind)) * (1 + change_percent_per_year / 100) ** years
    shape = np.where(is_storm, storm_scatter, 0.35) ** -2.0
    outages = random.poisson(mean * random.gamma(shape, 1 / shape))
    return pd.DataFrame({"local_date": dates, "peak_wind_mph": wind, "outages": outages})
