"""One repeat of a hardening rerun in vectorised pandas: sample, sort, regroup, aggregate.

hardening.py times ours against it. It has numbers for keys, and no Python loop over rows or events.
"""

import numpy as np
import pandas as pd

from grid_resilience.analysis.kernels.metrics import COST, METRICS
from grid_resilience.analysis.rerun.history import History


class PandasRerun:
    def __init__(self, history: History, keep_share: float) -> None:
        self.history, self.keep_share = history, keep_share
        sizes = history.events["stop"] - history.events["first"]
        self.outages = pd.DataFrame(history.outages).assign(
            event=np.repeat(np.arange(len(sizes)), sizes),
            wind_mph=history.wind_mph,
            seconds=lambda rows: rows.restore - rows.start,
            cost=lambda rows: rows.customer_seconds * rows.cost_per_customer_hour,
        )
        self.strata = [
            (rows, round(len(rows) * keep_share)) for rows in self.outages.groupby("wind_mph").indices.values()
        ]
        self.base = pd.DataFrame(history.events["base"], columns=METRICS)
        self.size_class = history.events["size_class"].copy()

    def sample_and_sort(self, random: np.random.Generator) -> pd.DataFrame:
        """The usual way in pandas."""
        return self.outages.groupby("wind_mph").sample(frac=self.keep_share, random_state=random).sort_index()

    def mask(self, random: np.random.Generator) -> pd.DataFrame:
        """The fastest way: numpy draws the few to remove, and the rest stay in order."""
        is_kept = np.ones(len(self.outages), bool)
        for rows, to_keep in self.strata:
            is_kept[random.choice(rows, len(rows) - to_keep, replace=False, shuffle=False)] = False
        return self.outages[is_kept]

    def repeat(self, kept: pd.DataFrame) -> tuple[pd.DataFrame, pd.Series]:
        """The mean of each metric by size class, in the kernels' units, and the indices of risk."""
        after = _super_events(_pieces(kept)).reindex(self.base.index, fill_value=0)
        after = after[list(METRICS)].where(self.base.notna())
        share = after[METRICS[COST]] / self.base[METRICS[COST]]
        over = (self.history.events["over_c_large"] * share).loc[lambda over: over >= 1]
        events, years = (after.event_size > 0).sum(), self.history.years
        alec = np.log10(over * self.history.c_large).mean()
        risk = {
            "events_per_year": events / years,
            "p_large": len(over) / events,
            "f_large": len(over) / years,
            "alpha": 1 / np.log(over).mean(),
            "alec": alec,
            "alcri": alec * len(over) / years,
        }
        return after.groupby(self.size_class).mean(), pd.Series(risk)


def _pieces(kept: pd.DataFrame) -> pd.DataFrame:
    """The events that are left. One begins where an outage starts after all before it have ended."""
    linked_until = kept.groupby("event", sort=False).link_until.cummax().shift()
    begins = (kept.event != kept.event.shift()) | (kept.start > linked_until)
    grouped = kept.groupby(begins.cumsum(), sort=False)
    first, last = grouped[["event", "start", "restore"]].min(), grouped[["start", "restore"]].max()
    sums = grouped[["seconds", "customers", "customer_seconds", "cost"]].sum()
    sums.columns = ["outage_hours", "customers_out", "customer_hours", "total_cost"]
    size, restoring, outaging = grouped.size(), last.restore - first.restore, last.start - first.start
    return sums.assign(
        event=first.event,
        event_size=size,
        event_duration_hours=_added_length(first.event, first.start, last.restore),
        restore_duration_hours=_added_length(first.event, first.restore, last.restore),
        time_to_first_restore_hours=first.restore - first.start,
        restore_rate_per_hour=size / restoring.where(restoring > 0),
        outage_rate_per_hour=size / outaging.where(outaging > 0),
    )


def _added_length(event: pd.Series, begin: pd.Series, end: pd.Series) -> pd.Series:
    """What each interval adds to the union of its event's. They overlap only with event_link_hours."""
    spans = pd.DataFrame({"event": event, "begin": begin, "end": end})[event.duplicated(keep=False)]
    spans = spans.sort_values(["event", "begin"])
    covered = spans.groupby("event", sort=False).end.cummax().shift().where(spans.event == spans.event.shift())
    lengths = end - begin
    lengths[spans.index] = (spans.end - np.fmax(spans.begin, covered)).clip(lower=0)
    return lengths


def _super_events(pieces: pd.DataFrame) -> pd.DataFrame:
    averaged = ["time_to_first_restore_hours", "restore_rate_per_hour", "outage_rate_per_hour"]
    grouped = pieces.groupby("event", sort=False)
    return pd.concat(
        [grouped[[name for name in METRICS if name not in averaged]].sum(), grouped[averaged].mean()], axis=1
    )
