"""Reruns every scenario in every area."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, count
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from grid_resilience.analysis.rerun import notes, rows
from grid_resilience.analysis.rerun.change import Shares
from grid_resilience.analysis.rerun.expected import differences
from grid_resilience.analysis.rerun.filters import match
from grid_resilience.analysis.rerun.inputs import Record, Tables, read_record
from grid_resilience.analysis.rerun.levers import lever_parts
from grid_resilience.analysis.rerun.outcome import AreaStatus, general_notes, rerun_area, total_note
from grid_resilience.analysis.rerun.repeats import RISK_METRICS
from grid_resilience.analysis.rerun.storms import cuts_by_day
from grid_resilience.analysis.rerun.yearly import avoided_in_area, over_years, yearly_row
from grid_resilience.analysis.stats.by_area import Row, join_notes
from grid_resilience.settings import Settings
from grid_resilience.settings.scenarios import Scenario, Step, Target

# The whole utility's risk rests on many events, so it settles sooner than the means of a small class.
UTILITY_REPEATS = 512


def rerun_table(tables: Tables, settings: Settings) -> pa.RecordBatchReader | pa.Table:
    """A stream, so that memory holds the events of one scenario at a time."""
    if not (settings.scenarios or len(tables.plan_outages)) or not len(tables.areas):
        return rows.SCHEMA.empty_table()
    record = read_record(tables, settings)
    if not record.histories:
        return rows.SCHEMA.empty_table()
    # A wrong filter is refused here: at once, and outside the stream, whose reader would garble the error.
    for scenario in settings.scenarios:
        match(scenario, record.filterable)
    plan = record.planned or Shares(*np.ones((3, sum(len(history.outages) for history in record.histories))))
    steps = [(step, plan if step.scenario.with_plan else None) for step in settings.scenario_steps]
    if record.planned:
        steps.append((Step(Scenario.model_construct(name=plan_name(settings))), record.planned))
    untouched: dict[tuple[str, str | None], _AreaResult] = {}
    of_scenarios = (
        part
        for number, (step, planned) in enumerate(steps, 1)
        for part in _scenario_parts(step, number, planned, record, settings, untouched)
    )
    compared = record.histories if settings.scenarios and not settings.has_snapshots else []
    of_levers = (part for history in compared for part in lever_parts(history, settings))
    return pa.RecordBatchReader.from_batches(rows.SCHEMA, rows.batches(chain(of_scenarios, of_levers)))


def plan_name(settings: Settings) -> str:
    """The chosen plan's name among the scenarios. One of the user's own keeps its name."""
    taken = {name for step in settings.scenario_steps for name in (step.scenario.name, step.sweep)}
    names = chain(["plan", "chosen_plan"], (f"chosen_plan_{number}" for number in count(2)))
    return next(name for name in names if name not in taken)


class _AreaResult(NamedTuple):
    status: AreaStatus
    of_area: Row
    of_metrics: pa.Array


def _scenario_parts(
    step: Step,
    number: int,
    planned: Shares | None,
    record: Record,
    settings: Settings,
    untouched: dict[tuple[str, str | None], _AreaResult],
) -> Iterator[rows.Part]:
    """`untouched` keeps the result of an area that a scenario leaves alone, which serves every other such scenario."""
    scenario, given = step.scenario, rows.scenario_summary(step, number, settings) | record.price_terms
    matches, filter_note = (planned.is_touched, None) if planned else match(scenario, record.filterable)
    given["is_plan"] = planned is not None and not scenario.with_plan
    if given["is_plan"]:
        given |= {"description": "The projects of the chosen plan", "rounding": "unbiased"}
    results, parts, in_major_events, first = {}, [], record.major_events.no_change(), 0
    for history in record.histories:
        own = slice(first, first := first + len(history.outages))
        is_left_alone = not (matches[own].any() or scenario.storm_frequency_factor or history.is_from_counts)
        if is_left_alone and (history.area, filter_note) in untouched:
            results[history.area] = untouched[history.area, filter_note]
            continue
        outcome = rerun_area(history, scenario, matches[own], settings, planned.take(own) if planned else None)
        status = outcome.status
        outcome.notes.insert(0, filter_note)
        of_area = rows.area_summary(outcome)
        if outcome.rerun:
            yield from rows.event_parts(outcome, outcome.rerun)
            avoided, part = avoided_in_area(outcome, outcome.rerun)
            of_area |= yearly_row([avoided], history.years, settings.seed)
            if outcome.is_touched:
                parts.append(over_years(part, history.years, record.lost_years[history.area], record.years))
                versions = differences(history, outcome.rerun.change, settings.seed)
                record.major_events.add(in_major_events, versions, history.prices)
                cuts = cuts_by_day(history, differences(history, outcome.rerun.change, settings.seed))
                yield rows.Part("of_days", scenario.name, history.area, rows.packed("of_days", [cuts]))
        of_metrics = rows.packed("of_metric", rows.benefit_rows(outcome) + rows.risk_rows(outcome))
        results[history.area] = _AreaResult(status, of_area, of_metrics)
        if is_left_alone:
            # What hardening would have derived is not known there, and must not hide what another scenario gives.
            of_any = {name: value for name, value in of_area.items() if not name.startswith("harden_")}
            untouched[history.area, filter_note] = _AreaResult(status, of_any, of_metrics)
    of_areas = {area: given | result.of_area for area, result in results.items()}
    metrics = {area: result.of_metrics for area, result in results.items()}
    statuses = [result.status for result in results.values()]
    erased, in_scope = sum(area.erased for area in statuses), sum(area.matches for area in statuses)
    erased_note = notes.erased(scenario, erased, in_scope)
    if list(results) != ["all"]:
        adds_up, note = total_note(statuses)
        total, cautions = given | {"is_total": True, "is_rerun": adds_up}, [filter_note, note]
        if adds_up:
            total |= yearly_row(parts, record.years, settings.seed)
            cautions += general_notes(scenario, record.histories[0], is_plan=planned is not None)
            cautions.append(notes.WIND_ONLY_TOTAL if scenario.wind_only else None)
            cautions.append(next((status.sample_note for status in statuses if status.sample_note), None))
            cautions.append(erased_note)
        of_areas["all"] = total | {"note": join_notes(cautions)}
        metrics["all"] = rows.packed("of_metric", _utility_risk_rows(scenario, matches, planned, record, settings))
    if erased_note and of_areas["all"]["is_rerun"]:
        of_areas["all"] |= {"erased_percent": 100 * erased / in_scope, "erased_note": erased_note}
    summaries = rows.packed("of_area", [rows.plain(row) for row in of_areas.values()])
    for index, area in enumerate(of_areas):
        yield rows.Part("of_area", scenario.name, area, summaries[index : index + 1])
        yield rows.Part("of_metric", scenario.name, area, metrics[area])
    of_major_events = [rows.plain(row) for row in record.major_events.rows(in_major_events)]
    yield rows.Part("of_major_event", scenario.name, "all", rows.packed("of_major_event", of_major_events))


def _utility_risk_rows(
    scenario: Scenario, matches: np.ndarray, planned: Shares | None, record: Record, settings: Settings
) -> list[Row]:
    """A rerun of the events that ignore the areas. Only their costs are wanted."""
    if not record.utility:
        return [{"metric": metric, "is_rerun": False, "note": record.utility_note} for metric in RISK_METRICS]
    history, order = record.utility
    if history.is_from_counts:
        if not matches.all():
            return [{"metric": metric, "is_rerun": False, "note": notes.COUNTS_NOT_FILTERED} for metric in RISK_METRICS]
        matches = np.ones(len(order), bool)
    if scenario.faster_factor is None and not isinstance(scenario.earlier_hours, Target):
        # How an event splits then changes no cost.
        history = replace(history, places=None)
    outcome = rerun_area(history, scenario, matches[order], settings, planned and planned.take(order), UTILITY_REPEATS)
    return rows.risk_rows(outcome)
