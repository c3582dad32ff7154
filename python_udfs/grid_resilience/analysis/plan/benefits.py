"""What each project would avoid alone, and what a plan would, with ranges of resampled histories."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from grid_resilience.analysis.plan.candidates import Candidates
from grid_resilience.analysis.plan.matching import batches, row_entries
from grid_resilience.analysis.plan.record import Record
from grid_resilience.analysis.plan.schema import YEARLY
from grid_resilience.analysis.stats import resampling

_PAIRS_AT_ONCE = 500_000  # of a project and an outage
_MANY_PROJECTS, _SAMPLES_OF_MANY = 2000, 400


class Appraiser(NamedTuple):
    candidates: Candidates
    record: Record
    events: dict[str, pd.Categorical]  # each outage's `event` and `major_event`
    seed: int

    def of_projects(self) -> pd.DataFrame:
        """A row for each project."""
        candidates, record = self.candidates, self.record
        cells = candidates.touches.shape[1]
        outages = len(record.cell)
        in_cell = sparse.csr_array((np.ones(outages, bool), (record.cell, np.arange(outages))), (cells, outages))
        counts = candidates.touches @ np.diff(in_cell.indptr)
        histories = self._histories(_SAMPLES_OF_MANY if len(counts) > _MANY_PROJECTS else resampling.SAMPLES)
        parts = []
        for batch in batches(counts + record.weeks // 4, _PAIRS_AT_ONCE):
            owner, position = row_entries(candidates.touches.indptr, batch)
            of_cell, position = row_entries(in_cell.indptr, candidates.touches.indices[position])
            owner, rows = owner[of_cell], in_cell.indices[position]
            avoided = record.avoided(rows, candidates.projects.shares[batch[owner]])
            parts.append(pd.DataFrame(dict(self._summary(owner, rows, avoided, len(batch), histories))))
        found = pd.concat(parts, ignore_index=True).assign(outages=counts)
        for end in ("", "_low", "_high"):
            found[f"present_value_of_benefits{end}"] = candidates.annuity * found[YEARLY["expected_cost"] + end]
        return found.assign(
            historic_present_value_of_benefits=candidates.annuity * found[YEARLY["historic_cost"]],
            present_value_of_restoration_cost_avoided=candidates.annuity * found["restoration_cost_avoided_per_year"],
            present_value_of_costs=candidates.present_cost,
        )

    def of_plan(self, builds: np.ndarray) -> dict[str, Any]:
        """The yearly figures are those with all its projects in service."""
        histories = self._histories(resampling.SAMPLES)
        rows, shares = self.candidates.shares_under(self.candidates.chosen(builds), self.record)
        avoided = self.record.avoided(rows, shares)
        summary = self._summary(np.zeros(len(rows), int), rows, avoided, 1, histories)
        found = {name: values[0] for name, values in summary}
        by_week = self.present_values(builds)
        low, high = self._range(by_week["expected_cost"][None], "expected_cost", histories)[:, 0]
        hours_by_week = np.bincount(self.record.week[rows], avoided["historic_hours"], self.record.weeks)
        return found | {
            "outages": len(rows),
            "present_value_of_benefits": by_week["expected_cost"].sum(),
            "present_value_of_benefits_low": low,
            "present_value_of_benefits_high": high,
            "historic_present_value_of_benefits": by_week["historic_cost"].sum(),
            "present_value_of_restoration_cost_avoided": self._if_given(by_week["restoration_cost"].sum()),
            "present_value_of_costs": self.candidates.build_cost @ builds,
            "range_note": resampling.range_note(hours_by_week),
        }

    def of_years(self, builds: np.ndarray) -> Iterator[dict[str, Any]]:
        """A row for each year of the plan. A project is in service from the year after it is built."""
        candidates, built = self.candidates, self.candidates.by_year(builds)
        for year in range(candidates.years):
            age = year - built.argmax(axis=1)
            # The last year of a lifetime such as 2.5 counts in full.
            in_service = built.any(axis=1) & (age > 0) & (age < candidates.lifetime_years + 1)
            avoided = self.record.avoided(*candidates.shares_under(in_service, self.record))
            yield {name: avoided[measure].sum() for measure, name in YEARLY.items()} | {
                "cost": candidates.projects.cost @ built[:, year],
                "projects": built[:, year].sum(),
                "projects_in_service": in_service.sum(),
                "annual_cost": candidates.annual_cost @ in_service,
                "levelised_cost": (candidates.present_cost / candidates.annuity) @ in_service,
            }

    def present_values(self, builds: np.ndarray) -> dict[str, np.ndarray]:
        """By week of the record. Each stretch of years counts the projects that are then in service."""
        (starts, ends), record = self.candidates.service, self.record
        by_week = {name: np.zeros(record.weeks) for name in ("historic_cost", "expected_cost", "restoration_cost")}
        for start, end in pairwise(np.union1d(starts[builds], ends[builds])):
            in_service = self.candidates.chosen(builds & (starts <= start) & (ends >= end))
            rows, shares = self.candidates.shares_under(in_service, record)
            avoided = record.avoided(rows, shares)
            for name, values in by_week.items():
                values += (end - start) * np.bincount(record.week[rows], avoided[name], record.weeks)
        return by_week

    def _histories(self, samples: int) -> dict[str, np.ndarray]:
        """For each measure, the weight of each week (column) in each history (row)."""
        drawn = resampling.seeded_times_drawn(self.record.weeks, self.seed)[:samples]
        return {
            "historic_hours": drawn,
            "historic_cost": drawn,
            "expected_hours": drawn * self.record.duration_factors(drawn, in_money=False)[:, None],
            "expected_cost": drawn * self.record.duration_factors(drawn, in_money=True)[:, None],
        }

    def _range(self, by_week: np.ndarray, measure: str, histories: dict[str, np.ndarray]) -> np.ndarray:
        found, is_known = np.full((2, len(by_week)), np.nan), ~np.isnan(by_week.sum(axis=1))
        if self.record.weeks >= resampling.MIN_WEEKS and is_known.any():
            found[:, is_known] = resampling.central_range((by_week[is_known] @ histories[measure].T).T)
        return found

    def _summary(
        self,
        owner: np.ndarray,
        rows: np.ndarray,
        avoided: dict[str, np.ndarray],
        count: int,
        histories: dict[str, np.ndarray],
    ) -> Iterator[tuple[str, np.ndarray]]:
        """Columns of `count` rows, from what each row's `owner` avoids of each outage."""
        weeks = self.record.weeks
        totals = {name: np.bincount(owner, values, count).astype(float) for name, values in avoided.items()}
        for measure, name in YEARLY.items():
            by_week = np.bincount(owner * weeks + self.record.week[rows], avoided[measure], count * weeks)
            low, high = self._range(by_week.reshape(count, weeks), measure, histories)
            yield from ((name, totals[measure]), (f"{name}_low", low), (f"{name}_high", high))
        yield "restoration_cost_avoided_per_year", self._if_given(totals["restoration_cost"])
        yield "beyond_table_share_percent", percent(totals["beyond_table"], totals["historic_cost"])
        for kind, events in self.events.items():
            # The first column stands for the outages of no event, and counts for nothing.
            event = events.codes[rows].astype(np.int64) + 1
            hours = np.where(event > 0, avoided["historic_hours"], 0)
            by_event = sparse.csr_array((hours, (owner, event)), (count, len(events.categories) + 1))
            most = by_event.max(axis=1).toarray().ravel()
            is_most = by_event.data == np.repeat(most, np.diff(by_event.indptr))
            worst = np.zeros(count, int)
            worst[np.repeat(np.arange(count), np.diff(by_event.indptr))[is_most]] = by_event.indices[is_most]
            ids = pd.Categorical.from_codes(np.where(most > 0, worst - 1, -1), dtype=events.dtype)
            yield f"worst_{kind}_id", np.asarray(ids, object)
            yield f"worst_{kind}_share_percent", percent(most, totals["historic_hours"])

    def _if_given(self, restoration_cost: Any) -> Any:
        return restoration_cost * (np.nan if self.record.restoration_cost is None else 1)


def percent(part: Any, whole: Any) -> Any:
    """NaN where the whole is 0."""
    return 100 * part / np.where(whole == 0, np.nan, whole)
