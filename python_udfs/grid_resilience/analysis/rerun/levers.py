"""The comparison of Ahmad and Dobson (2024): hardening, earlier and faster restoration, all set to the same cut."""

from collections.abc import Iterator

import numpy as np

from grid_resilience.analysis.kernels.metrics import SIZE_CLASSES
from grid_resilience.analysis.rerun import rows
from grid_resilience.analysis.rerun.change import Change
from grid_resilience.analysis.rerun.expected import differences
from grid_resilience.analysis.rerun.history import History
from grid_resilience.analysis.rerun.outcome import rerun_area
from grid_resilience.analysis.stats.by_area import Row, join_notes
from grid_resilience.settings import Settings
from grid_resilience.settings.scenarios import Scenario, Target

CUT_PERCENT = 10
# Few, since every run pays for them. Each result carries its margin.
MOST_REPEATS = 256


def lever_parts(history: History, settings: Settings) -> Iterator[rows.Part]:
    """Rounding is unbiased under every method, since the study's would remove less than the cut from the storms."""
    size_class = SIZE_CLASSES[history.events["size_class"].max()]
    target = Target.model_validate({"cut": "outage_hours", "by_percent": CUT_PERCENT, "size_class": size_class})
    unbiased = settings.model_copy(update={"rounding": "unbiased"})
    for lever in (
        Scenario(name="hardening", harden_percent=CUT_PERCENT),
        Scenario(name="earlier_restoration", earlier_hours=target),
        Scenario(name="faster_restoration", faster_factor=target),
    ):
        outcome = rerun_area(history, lever, np.ones(len(history.outages), bool), unbiased, most_repeats=MOST_REPEATS)
        shared = rows.plain(rows.solved(outcome)) | {"cut_size_class": size_class, "note": join_notes(outcome.notes)}
        results = {
            "of_lever": [shared | row for row in rows.benefit_rows(outcome)],
            "of_lever_event": _cost_cuts(history, outcome.rerun.change, settings.seed) if outcome.rerun else [],
        }
        for grain, found in results.items():
            yield rows.Part(grain, lever.name, history.area, rows.packed(grain, found))


def _cost_cuts(history: History, change: Change, seed: int) -> list[Row]:
    """Expectations, which have none of the noise of the repeats."""

    def costs(outages: np.ndarray) -> np.ndarray:
        return outages["customer_seconds"] * outages["cost_per_customer_hour"]

    event_of, saved = history.event_of, np.zeros(len(history.events))
    for version in differences(history, change, seed):
        saved -= np.bincount(event_of[version.rows], version.weights * costs(version.outages), len(saved))
    large = np.flatnonzero(history.events["over_c_large"] >= 1)
    cuts = 100 * saved[large] / history.sum_by_event(costs(history.outages))[large]
    ids = history.event_ids.take(large).to_pylist()
    return [
        rows.plain({"event_id": event_id, "cost_cut_percent": cut}) for event_id, cut in zip(ids, cuts, strict=True)
    ]
