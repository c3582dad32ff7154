"""The terms of the daily outage model: what each is, and which of them a record can support."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

Weather = dict[str, np.ndarray]

MEASURES = (
    "peak_wind_mph",
    "wind_direction_degrees",
    "gust_mph",
    "precipitation_in",
    "snowfall_in",
    "min_temperature_f",
    "max_temperature_f",
)
DAYS_FOR_A_TERM = 30
OUTAGES_FOR_A_TERM = 20
# A term needs its measure on this share of the days, and a value other than 0 on this many.
KNOWN_SHARE = 0.8
MIN_ACTIVE_DAYS = 10
FREEZING_F = 32
HOT_QUANTILE = 0.9


class Knees(NamedTuple):
    """The wind and the heat above which outages may grow faster."""

    wind_mph: float
    hot_f: float


class Term(NamedTuple):
    """`formula` is in words for a reader, with the fields of Knees in braces."""

    formula: str
    value: Callable[[Weather, Knees], np.ndarray]


def _storm(wind_mph: np.ndarray, knees: Knees) -> np.ndarray:
    return np.log(np.maximum(wind_mph / knees.wind_mph, 1))


_STORM = "ln(max(peak_wind_mph / {wind_mph:.6g}, 1))"
TERMS = {
    "wind": Term("min(peak_wind_mph, {wind_mph:.6g})", lambda w, k: np.minimum(w["peak_wind_mph"], k.wind_mph)),
    "storm_wind": Term(_STORM, lambda w, k: _storm(w["peak_wind_mph"], k)),
    "storm_from_north": Term(
        f"{_STORM} * cos(wind_direction_degrees)", lambda w, k: _storm(w["peak_wind_mph"], k) * np.cos(w["bearing"])
    ),
    "storm_from_east": Term(
        f"{_STORM} * sin(wind_direction_degrees)", lambda w, k: _storm(w["peak_wind_mph"], k) * np.sin(w["bearing"])
    ),
    "winter": Term("cos(360 * day of the year / 365.25)", lambda w, _: np.cos(w["season_angle"])),
    "spring": Term("sin(360 * day of the year / 365.25)", lambda w, _: np.sin(w["season_angle"])),
    "storm_wind_day_before": Term(f"{_STORM} of the day before", lambda w, k: _storm(w["wind_day_before"], k)),
    "precipitation": Term("ln(1 + precipitation_in)", lambda w, _: np.log1p(w["precipitation_in"])),
    "precipitation_before": Term(
        "ln(1 + precipitation_in of the three days before)", lambda w, _: np.log1p(w["precipitation_before"])
    ),
    "snowfall": Term("ln(1 + snowfall_in)", lambda w, _: np.log1p(w["snowfall_in"])),
    "frost": Term(
        f"ln(1 + max({FREEZING_F} - min_temperature_f, 0))",
        lambda w, _: np.log1p(np.maximum(FREEZING_F - w["min_temperature_f"], 0)),
    ),
    "heat": Term(
        "max(max_temperature_f - {hot_f:.6g}, 0)", lambda w, k: np.maximum(w["max_temperature_f"] - k.hot_f, 0)
    ),
    "gustiness": Term(
        "ln(max(gust_mph / max(peak_wind_mph, 1), 1))",
        lambda w, _: np.log(np.maximum(w["gust_mph"] / np.maximum(w["peak_wind_mph"], 1), 1)),
    ),
}
# A pair makes sense only together. A short record keeps the first of these.
_PAIRS = {"storm_from_north": "storm_from_east", "winter": "spring"}
_GROUPS = [(name, _PAIRS[name]) if name in _PAIRS else (name,) for name in TERMS if name not in _PAIRS.values()]


def weather_of(days: pd.DataFrame) -> Weather:
    """The MEASURES of one place's days, in order of `local_date`, and what the terms derive from them."""
    dates = days["local_date"].to_numpy("datetime64[D]")
    weather = {name: days[name].to_numpy(float) if name in days else np.full(len(days), np.nan) for name in MEASURES}

    def before(measure: str, lag: int) -> np.ndarray:
        earlier = np.searchsorted(dates, dates - lag)
        return np.where(dates[earlier] == dates - lag, weather[measure][earlier], np.nan)

    return weather | {
        "bearing": np.radians(weather["wind_direction_degrees"]),
        "season_angle": 2 * np.pi * ((dates - dates.astype("datetime64[Y]")).astype(float) + 1) / 365.25,
        "wind_day_before": before("peak_wind_mph", 1),
        "precipitation_before": np.sum([before("precipitation_in", lag) for lag in (1, 2, 3)], axis=0),
    }


def some_days(weather: Weather, chosen: np.ndarray) -> Weather:
    return {name: values[chosen] for name, values in weather.items()}


def hot_f(weather: Weather) -> float:
    known = weather["max_temperature_f"][np.isfinite(weather["max_temperature_f"])]
    return float(np.round(np.quantile(known, HOT_QUANTILE), 1)) if len(known) else np.nan


def supported_terms(weather: Weather, knees: Knees, outages: float) -> dict[str, np.ndarray]:
    """The values of the terms that these days support, which are NaN on a day without the measure."""
    days = len(weather["peak_wind_mph"])
    most = min(days / DAYS_FOR_A_TERM, outages / OUTAGES_FOR_A_TERM)
    terms: dict[str, np.ndarray] = {}
    for group in _GROUPS:
        if len(terms) + len(group) <= most and ("winter" not in group or days >= 365):
            values = {name: TERMS[name].value(weather, knees) for name in group}
            if all(map(_is_informative, values.values())):
                terms |= values
    return terms


def _is_informative(values: np.ndarray) -> bool:
    known = values[np.isfinite(values)]
    is_common = len(known) >= KNOWN_SHARE * len(values) and np.count_nonzero(known) >= MIN_ACTIVE_DAYS
    return bool(is_common and np.ptp(known) > 0)
