"""Places side by side on like terms: for each customer, for each year covered, and with one threshold of a large event.

`risk` gives each area a threshold of its own, under which SALEDI does not compare from one area to the next.
"""

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats import resampling, risk
from grid_resilience.analysis.stats.by_area import interval_fields, notes_where, number_fields
from grid_resilience.tables import INTEGER, TEXT, to_table

EVENT_COLUMNS = "area, epoch(started_at_local) as second, saidi_minutes, hours_to_90_percent_restored"
LEAST_COVERED_PERCENT = 50
FEWEST_LARGE_EVENTS = 3
_YEAR_SECONDS = 365.25 * 86400
_FIGURES = {"saidi": "saidi_minutes_per_year", "saledi": "saledi", "restore": "hours_to_restore"}

RANKING = pa.schema(
    [
        ("area", TEXT),
        ("area_name", TEXT),
        ("customers_served", INTEGER),
        *number_fields("covered_percent"),
        *(field for rank, name in _FIGURES.items() for field in [*interval_fields(name), (f"{rank}_rank", INTEGER)]),
        ("saidi_rank_low", INTEGER),
        ("saidi_rank_high", INTEGER),
        ("large_events", INTEGER),
        *number_fields("m_large_minutes"),
        ("note", TEXT),
    ]
)


def ranking_table(
    areas: pd.DataFrame, days: pd.DataFrame, served: pd.DataFrame, events: pd.DataFrame, seed: int
) -> pa.Table:
    """One row for each place, or none with fewer than two. All places share each resampled history of whole weeks.

    Args:
        areas: `area` and `area_name`.
        days: `area`, `second` (since 1970), `year`, `customer_seconds`, `covered_seconds` and `day_seconds`.
        served: `area`, `year` and `customers_served`, of the places that have a number of their own.
        events: EVENT_COLUMNS.
    """
    if days.area.nunique() < 2:
        return RANKING.empty_table()
    table = areas[["area", "area_name"]].sort_values("area", ignore_index=True)
    places = pd.Index(table.area)
    days = days.merge(served, on=["area", "year"], how="left").sort_values(["second", "area"])
    days["customers_served"] = days.customers_served.astype(float)
    first_week, last_week = resampling.week_of([days.second.min(), days.second.max()])
    weeks = last_week - first_week + 1

    def by_week(rows: pd.DataFrame, values: pd.Series | np.ndarray) -> np.ndarray:
        cells = (resampling.week_of(rows.second) - first_week) * len(places) + places.get_indexer(rows.area)
        return np.bincount(cells, np.asarray(values, float), weeks * len(places)).reshape(weeks, -1)

    customers = days.groupby("area").customers_served.mean().reindex(places).to_numpy()
    events = events[events.area.isin(places[~np.isnan(customers)])].sort_values(["second", "area"])
    threshold = risk.large_threshold(events.saidi_minutes.to_numpy(float)) if len(events) else np.nan
    large = events[events.saidi_minutes >= threshold]
    years, large_events = by_week(days, days.covered_seconds) / _YEAR_SECONDS, by_week(large, np.ones(len(large)))
    covered = 100 * by_week(days, days.covered_seconds).sum(axis=0) / by_week(days, days.day_seconds).sum(axis=0)
    is_ranked = ~np.isnan(customers) & (covered >= LEAST_COVERED_PERCENT)
    # A place that joined the feed or left it has figures for its own time, though other storms came in the others'.
    in_feed = days[days.covered_seconds > 0].groupby("area").second.agg(["min", "max"]).reindex(days.area)
    own_seconds = days.day_seconds * days.second.between(in_feed["min"].to_numpy(), in_feed["max"].to_numpy())
    is_dense = 100 * years.sum(axis=0) * _YEAR_SECONDS > LEAST_COVERED_PERCENT * by_week(days, own_seconds).sum(axis=0)
    is_measured = is_ranked | (~np.isnan(customers) & is_dense)
    has_few = large_events.sum(axis=0) < FEWEST_LARGE_EVENTS
    ratios = {
        "saidi": (by_week(days, days.customer_seconds / 60 / days.customers_served), years, is_measured),
        "saledi": (by_week(large, np.log(large.saidi_minutes.to_numpy(float) / threshold)), years, is_ranked),
        "restore": (by_week(large, large.hours_to_90_percent_restored), large_events, is_ranked & ~has_few),
    }
    has_range = weeks >= resampling.MIN_WEEKS
    draws = resampling.seeded_times_drawn(int(weeks), seed)
    for rank, (sums, divisors, is_known) in ratios.items():
        name = _FIGURES[rank]
        with np.errstate(invalid="ignore", divide="ignore"):
            table[name] = np.where(is_known, sums.sum(axis=0) / divisors.sum(axis=0), np.nan)
            histories = (draws @ sums[:, is_known]) / (draws @ divisors[:, is_known])
        table[f"{rank}_rank"] = table[name].where(is_ranked).rank(ascending=False, method="min")
        if has_range and is_known.any():
            table.loc[is_known, [f"{name}_low", f"{name}_high"]] = _central(histories, "linear")
            if rank == "saidi" and is_ranked.any():
                ranks = (
                    pd.DataFrame(histories[:, is_ranked[is_known]])
                    .rank(axis=1, ascending=False, method="min")
                    .to_numpy()
                )
                table.loc[is_ranked, ["saidi_rank_low", "saidi_rank_high"]] = _central(ranks, "nearest")
    table = table.assign(
        customers_served=customers.round(),
        covered_percent=covered,
        large_events=np.where(is_ranked, large_events.sum(axis=0), np.nan),
        m_large_minutes=threshold,
        note=notes_where(
            {
                "Not ranked: it needs a number of its own in customers_served.": np.isnan(customers),
                f"Not ranked: the counts cover under {LEAST_COVERED_PERCENT}% of its time.": covered
                < LEAST_COVERED_PERCENT,
                f"Hours to restore need {FEWEST_LARGE_EVENTS} large events.": is_ranked & has_few,
                f"Ranges need {resampling.MIN_WEEKS} weeks.": is_ranked & (not has_range),
                resampling.HEAVY_TAIL_NOTE: is_ranked & has_range,
            }
        ),
    )
    return to_table(table.sort_values(["saidi_rank", "area"]), RANKING)


def _central(histories: np.ndarray, method: str) -> np.ndarray:
    """Low and high of each column, over the histories in which it has a value."""
    return pd.DataFrame(histories).quantile(resampling.tail_probabilities(), interpolation=method).to_numpy().T
