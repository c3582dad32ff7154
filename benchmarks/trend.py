"""How often the weather-adjusted trend finds a true change, and a false one, in ten synthetic years of outages.

A trend is found where its 95% interval leaves out 0, on the true side if there is one.
"""

import argparse

import numpy as np

from grid_resilience.analysis.stats.adjusted_years import Trend, changes_in_average_weather, fit_trend
from grid_resilience.analysis.stats.daily_terms import weather_of
from grid_resilience.synthetic.daily_counts import daily_counts


def trends(seed: int, change_percent: float, storm_scatter: float) -> tuple[Trend, Trend]:
    """Adjusted, and as observed."""
    days = daily_counts(seed, change_percent, storm_scatter)
    dates, outages = days.local_date.to_numpy("datetime64[D]"), days.outages.to_numpy(float)
    changes = changes_in_average_weather(dates, weather_of(days), outages, outages.sum())
    years, observed = np.array(list(changes)), days.outages.groupby(days.local_date.dt.year).sum().to_numpy()
    return fit_trend(years, observed + np.array(list(changes.values()))), fit_trend(years, observed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=200)
    seeds = range(parser.parse_args().seeds)
    print("storm scatter  true change  found, adjusted  mean estimate  found, unadjusted  mean estimate")
    for scatter in (0.5, 1.0, 1.5):
        for change in (-3, 0):
            line = f"{scatter:13}  {change:10}%"
            for percent, low, high in np.array([trends(seed, change, scatter) for seed in seeds]).transpose(1, 2, 0):
                found = high < 0 if change else (high < 0) | (low > 0)
                line += f"  {found.mean():16.1%}  {percent.mean():12.2f}%"
            print(line)


if __name__ == "__main__":
    main()
