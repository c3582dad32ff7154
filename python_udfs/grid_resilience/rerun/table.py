"""Reruns every scenario in every area."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from grid_resilience.rerun import notes, rows
from grid_resilience.rerun.filters import Filterable, match
from grid_resilience.rerun.history import History
from grid_resilience.rerun.inputs import Tables, read_histories
from grid_resilience.rerun.outcome import rerun_area, total_note
from grid_resilience.rerun.yearly import avoided_in_area, yearly_row
from grid_resilience.settings import Settings
from grid_resilience.settings.scenarios import Step
from grid_resilience.stats.by_area import join_notes


def rerun_table(tables: Tables, settings: Settings) -> pa.RecordBatchReader | pa.Table:
    """A stream, so that memory holds the events of one scenario at a time."""
    if not settings.scenarios or not len(tables.areas):
        return rows.SCHEMA.empty_table()
    histories, filterable = read_histories(tables, settings)
    # A wrong filter is refused here: at once, and outside the stream, whose reader would garble the error.
    for scenario in settings.scenarios:
        match(scenario, filterable)
    batches = (
        batch
        for number, step in enumerate(settings.scenario_steps, 1)
        for batch in _scenario_batches(step, number, histories, filterable, settings)
    )
    return pa.RecordBatchReader.from_batches(rows.SCHEMA, batches)


def _scenario_batches(
    step: Step, number: int, histories: list[History], filterable: Filterable, settings: Settings
) -> Iterator[pa.RecordBatch]:
    scenario, given = step.scenario, rows.scenario_summary(step, number, settings)
    matches, filter_note = match(scenario, filterable)
    by_area = np.split(matches, np.cumsum([len(history.outages) for history in histories])[:-1])
    statuses, parts = [], []
    for history, area_matches in zip(histories, by_area, strict=True):
        outcome = rerun_area(history, scenario, area_matches, settings)
        statuses.append(outcome.status)
        outcome.notes.insert(0, filter_note)
        of_area = given | rows.area_summary(outcome)
        if outcome.rerun:
            yield from rows.event_batches(outcome, outcome.rerun)
            own, part = avoided_in_area(outcome, outcome.rerun)
            of_area |= yearly_row([own], settings.seed)
            if outcome.is_touched:
                parts.append(part)
        yield rows.area_batch(
            scenario.name, history.area, of_area, rows.benefit_rows(outcome) + rows.risk_rows(outcome)
        )
    if [history.area for history in histories] != ["all"]:
        adds_up, note = total_note(statuses)
        note = join_notes([filter_note, note, notes.ASSUMPTION if adds_up and scenario.harden_percent else None])
        total = given | {"is_total": True, "is_rerun": adds_up, "note": note}
        yield rows.area_batch(scenario.name, "all", total | (yearly_row(parts, settings.seed) if adds_up else {}))
