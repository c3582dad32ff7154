"""The tables `weather_adjusted_years` and `weather_adjusted_trends`."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats.adjusted_years import MIN_TREND_YEARS, changes_in_average_weather, fit_trend
from grid_resilience.analysis.stats.by_area import (
    Row,
    each_area,
    interval_fields,
    join_notes,
    number_fields,
    with_interval,
)
from grid_resilience.analysis.stats.daily_tables import WORSE_THAN_NAIVE, no_model
from grid_resilience.analysis.stats.daily_terms import weather_of
from grid_resilience.tables import BOOLEAN, INTEGER, NUMBER, TEXT, to_table

# Each result, and the daily total that it is made of.
TOTALS = {"outages": "outages", "saifi": "customers_interrupted", "saidi_minutes": "customer_minutes"}
MIN_WEATHER_DAYS = 700
# Of a year's days, and of the whole utility's outages, the share that must be adjusted.
MIN_PERCENT = 90
NOT_COVERED = "The record does not cover this year: see the table coverage."
THIN = "A thin year, with under half the usual outages, is not adjusted: see the table coverage."
NO_INDICES = "SAIFI and SAIDI need counts of customers, and customers_served."
OF_ALL_CUSTOMERS = "SAIFI and SAIDI are the area's part of the whole utility's, since they divide by all its customers."

YEARS = pa.schema(
    [
        ("area", TEXT),
        ("year", INTEGER),
        ("is_part_year", BOOLEAN),
        ("days_with_weather_percent", NUMBER),
        ("outages", INTEGER),
        *number_fields("adjusted_outages", "saifi", "adjusted_saifi", "saidi_minutes", "adjusted_saidi_minutes"),
        ("is_worse_than_naive", BOOLEAN),
        ("note", TEXT),
    ]
)
TRENDS = pa.schema(
    [
        *[(name, TEXT) for name in ("area", "metric")],
        *[(name, INTEGER) for name in ("full_years", "first_year", "last_year")],
        *interval_fields("change_percent_per_year"),
        ("unadjusted_change_percent_per_year", NUMBER),
        ("is_worse_than_naive", BOOLEAN),
        ("note", TEXT),
    ]
)


def adjusted_years_table(
    reliability: pd.DataFrame, outages: pd.DataFrame, days: pd.DataFrame, skill: pd.DataFrame, areas: pd.DataFrame
) -> pa.Table:
    """Args:
    reliability: the indices of each area and year, major event days included.
    outages: the number of `outages` of each area and year.
    days: every covered day for each area that may have a model, in order, with or without weather.
    skill: each area's pooled `skill_percent`.
    areas: the rows of that table.
    """
    counts = outages.set_index(["area", "year"]).outages.to_dict()
    worse = set(skill.area[skill.skill_percent < 0])
    rows: list[Row] = []
    for area, years, own in each_area(areas, reliability, days):
        changes = _changes(area, own, years.year.tolist())
        for year in years.to_dict("records"):
            count = None if pd.isna(area.outages) else counts.get((area.area, year["year"]), 0)
            row = year | {"outages": count} | changes[year["year"]]
            if not year["days_covered"]:
                row = year | {"outages": None, "note": NOT_COVERED}
            rows.append(row | {"is_worse_than_naive": area.area in worse} if "change" in row else row)
    if "all" not in set(areas.area):
        wholes = reliability[reliability.area == "all"].to_dict("records")
        rows += [whole | _sum_of_areas([row for row in rows if row["year"] == whole["year"]]) for whole in wholes]
    return to_table(map(_adjusted, sorted(rows, key=lambda row: (row["area"], row["year"]))), YEARS)


def _changes(area: Any, days: pd.DataFrame, years: list[int]) -> dict[int, Row]:
    """For each year, the `change` in each total or the reason for none. Days without weather stay as they were."""
    known = days[days.peak_wind_mph.notna()]
    reason = no_model(area, known)
    if not reason and len(known) < MIN_WEATHER_DAYS:
        reason = f"Average weather needs {MIN_WEATHER_DAYS} days whose wind is known, and there are {len(known)}."
    if reason:
        return {year: {"note": reason} for year in years}
    dates, weather = known.local_date.to_numpy("datetime64[D]"), weather_of(known)
    changes = {
        total: changes_in_average_weather(dates, weather, known[total].to_numpy(float), known.outages.sum())
        for total in TOTALS.values()
    }
    percents = 100 * days.peak_wind_mph.notna().groupby(days.local_date.dt.year).mean()
    rows: dict[int, Row] = {year: {"days_with_weather_percent": percents.get(year, 0.0)} for year in years}
    for year, row in rows.items():
        if row["days_with_weather_percent"] >= MIN_PERCENT:
            row["change"] = {total: by_year[year] for total, by_year in changes.items()}
        else:
            row["note"] = f"Too little weather: the wind must be known on {MIN_PERCENT}% of the year's days."
    return rows


def _sum_of_areas(rows: list[Row]) -> Row:
    if not (rows := [row for row in rows if row["days_covered"]]):
        return {"note": NOT_COVERED}
    if any(row["outages"] is None for row in rows):
        return {"note": rows[0]["note"]}
    adjusted, outages = [row for row in rows if "change" in row], sum(row["outages"] for row in rows)
    percent = 100 * sum(row["outages"] for row in adjusted) / max(outages, 1)
    if percent < MIN_PERCENT:
        reason = f"The areas that could be adjusted hold {int(percent)}% of the outages, and {MIN_PERCENT}% are needed."
        return {"outages": outages, "note": reason}
    return {
        "outages": outages,
        "change": {total: sum(row["change"][total] for row in adjusted) for total in TOTALS.values()},
        "is_worse_than_naive": 2 * sum(row["outages"] for row in adjusted if row["is_worse_than_naive"]) > outages,
        "note": "Areas that could not be adjusted count as observed." if percent < 100 else None,
    }


def _adjusted(row: Row) -> Row:
    if row["is_thin_year"]:
        return row | {"note": THIN}
    if "change" not in row:
        return row
    served = np.nan if pd.isna(row["customers_served"]) else row["customers_served"]
    for metric, total in TOTALS.items():
        row[f"adjusted_{metric}"] = row[metric] + row["change"][total] / (1 if metric == "outages" else served)
    has_indices = not np.isnan(row["adjusted_saifi"])
    notes = {
        WORSE_THAN_NAIVE: row["is_worse_than_naive"],
        NO_INDICES: not has_indices,
        OF_ALL_CUSTOMERS: has_indices and row["area"] != "all" and row["customers_are_utility_wide"],
    }
    return row | {"note": join_notes([row.get("note"), *(note for note, applies in notes.items() if applies)])}


def trends_table(years: pd.DataFrame) -> pa.Table:
    """From the rows of `weather_adjusted_years`, in order of year."""
    rows = []
    for area, own in years.groupby("area"):
        is_full, year = ~own.is_part_year.to_numpy(bool), own.year.to_numpy()
        is_worse = bool(own.is_worse_than_naive.fillna(False).any())
        for metric in TOTALS:
            observed, adjusted = own[metric].to_numpy(float), own[f"adjusted_{metric}"].to_numpy(float)
            used = is_full & np.isfinite(adjusted)
            row = {"area": area, "metric": metric, "full_years": used.sum()}
            if used.sum() < MIN_TREND_YEARS:
                needs = f"A trend needs {MIN_TREND_YEARS} full years that could be adjusted, and has {used.sum()}."
                row["note"] = join_notes([needs, *own.note[np.isnan(adjusted)][-1:]])
            elif not (adjusted[used] > 0).all():
                row["note"] = "A year's figure is 0, so there is no change in percent."
            else:
                trend = fit_trend(year[used], adjusted[used])
                row |= with_interval("change_percent_per_year", trend.percent, trend[1:]) | {
                    "first_year": year[used].min(),
                    "last_year": year[used].max(),
                    "unadjusted_change_percent_per_year": fit_trend(year[used], observed[used]).percent,
                    "is_worse_than_naive": is_worse,
                    "note": WORSE_THAN_NAIVE if is_worse else None,
                }
            rows.append(row)
    return to_table(rows, TRENDS)
