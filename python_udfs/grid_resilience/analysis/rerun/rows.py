"""The rows of `int_gridres__reruns`. Each holds a result of one grain."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from grid_resilience.analysis.kernels.metrics import COST, CUSTOMER_TIME, METRICS, PER_UNIT, SIZE, SIZE_CLASSES
from grid_resilience.analysis.rerun import filters
from grid_resilience.analysis.rerun.hardening import converts_mph
from grid_resilience.analysis.rerun.major_events import FIGURES
from grid_resilience.analysis.rerun.outcome import Outcome
from grid_resilience.analysis.rerun.repeats import RISK_METRICS, Rerun
from grid_resilience.analysis.rerun.sensitivity import VARIATION_FIELDS
from grid_resilience.analysis.rerun.storms import risk_multipliers
from grid_resilience.analysis.rerun.yearly import MEASURES, cost_avoided_by_table
from grid_resilience.analysis.stats.by_area import Row, join_notes, number_fields
from grid_resilience.analysis.stats.risk import ratio
from grid_resilience.settings import Settings
from grid_resilience.settings.scenarios import Scenario, Step, Target
from grid_resilience.tables import BOOLEAN, INTEGER, NUMBER, TEXT

EVENT_METRICS = METRICS[:COST]
_EVENTS_PER_BATCH = 2**17
_LEAST_BATCH_ROWS = 10_000

# A name that ends in `_other` is by the other fit, and one in `_worst` the part of the worst event.
_GRAINS = {
    "of_area": [
        *[(name, TEXT) for name in ("description", "sweep", "sweep_setting", "where_filter", "rounding", "note")],
        *[(name, BOOLEAN) for name in ("wind_only", "is_rerun", "is_total", "has_other_fit", "has_prices")],
        *[(name, INTEGER) for name in ("scenario_number", "outages_in_scope", "repeats")],
        *number_fields("harden_percent", "harden_mph", "outage_multiplier"),
        *number_fields("harden_percent_other", "harden_mph_other", "outage_multiplier_other"),
        *number_fields("sweep_value", "wind_increase_mph", "storm_frequency_factor", "earlier_hours", "faster_factor"),
        *number_fields("reachable_percent", "cost", "annual_cost", "lifetime_years", "discount_rate"),
        *number_fields("achieved_percent", "large_cost_events_cut_percent"),
        *number_fields("fewer_customers_percent", "shorter_percent", "years"),
        *[(name, TEXT) for name in ("worst_event_id", "range_note", "price_note")],
        ("has_cost_table", BOOLEAN),
        ("uses_wind_fit", BOOLEAN),
        *[(name, BOOLEAN) for name in ("is_plan", "with_plan", "keeps_storms")],
        ("erased_percent", NUMBER),
        ("erased_note", TEXT),
        *VARIATION_FIELDS,
        ("price_year", INTEGER),
        *number_fields(*(name + kind for name in MEASURES for kind in ("", "_low", "_high", "_other", "_worst"))),
    ],
    "of_metric": [
        ("size_class", TEXT),
        ("metric", TEXT),
        *number_fields("events", "positive_events", "base_mean", "events_after", "change", "margin", "change_other"),
        *number_fields("event_change", "event_margin"),
        ("is_rerun", BOOLEAN),  # these three only for an index of risk
        ("storm_multiplier", NUMBER),
        ("note", TEXT),
    ],
    "of_event": [
        ("event_id", TEXT),
        *number_fields(*EVENT_METRICS, "cost_share", "customer_hours_other", "vanished_share"),
        ("cost_is_given", BOOLEAN),
        ("cost_avoided_by_table", NUMBER),
    ],
    "of_days": [("days", pa.list_(INTEGER)), ("hours_cut", pa.list_(NUMBER)), ("money_cut", pa.list_(NUMBER))],
    "of_major_event": [("major_event_id", TEXT), *number_fields(*FIGURES)],
    # In these two, `scenario` names a lever of levers.py.
    "of_lever": [
        *[(name, TEXT) for name in ("size_class", "metric", "cut_size_class", "note")],
        *number_fields("events", "base_mean", "change", "margin", "earlier_hours", "faster_factor"),
    ],
    "of_lever_event": [("event_id", TEXT), ("cost_cut_percent", NUMBER)],
}
SCHEMA = pa.schema([("scenario", TEXT), ("area", TEXT), *[(name, pa.struct(of)) for name, of in _GRAINS.items()]])


class Part(NamedTuple):
    """Results of one grain, for one scenario in one area."""

    grain: str
    scenario: str
    area: str
    results: pa.Array


def scenario_summary(step: Step, number: int, settings: Settings) -> Row:
    """What is the same in every area: the scenario as it was given."""
    scenario, is_study = step.scenario, settings.method == "study"
    return {name: value for name, value in scenario if isinstance(value, float | bool)} | {
        "scenario_number": number,
        "uses_wind_fit": converts_mph(scenario),
        "description": _in_words(scenario, is_study),
        "keeps_storms": scenario.keeps_storms(is_study),
        "sweep": step.sweep,
        "sweep_setting": step.sweep_setting,
        "sweep_value": step.sweep_value,
        "where_filter": filters.describe(scenario),
        "rounding": settings.rounding if scenario.changes_outages else None,
        "discount_rate": settings.discount_rate,
    }


def area_summary(outcome: Outcome) -> Row:
    scenario, rerun = outcome.scenario, outcome.rerun
    row: Row = {
        "is_rerun": rerun is not None,
        "is_total": False,
        "has_other_fit": outcome.other_rerun is not None,
        "has_prices": bool(outcome.history.prices.is_priced.any()),
        "outages_in_scope": None if outcome.history.is_from_counts else int(outcome.in_scope.sum()),
        "reachable_percent": outcome.reachable_percent,
        "note": join_notes(outcome.notes),
    }
    derived = ["harden_percent" if scenario.harden_percent is None else "harden_mph", "outage_multiplier"]
    for name in derived:
        row[name] = getattr(outcome.shift, name)
        if name != "outage_multiplier" or converts_mph(scenario):
            row[f"{name}_other"] = getattr(outcome.other_shift, name)
    if rerun:
        removal, restoration = rerun.change.removal, rerun.change.restoration
        row["repeats"] = rerun.repeats
        if removal:
            removed = -rerun.event_sums["change"][:, SIZE].sum() / rerun.repeats
            row["achieved_percent"] = 100 * removed / outcome.in_scope.sum()
        elif restoration.earlier_seconds or restoration.faster_factor < 1:
            # The other levers cut all events alike, so that this share would be all, none or noise.
            large = outcome.history.events["over_c_large"] >= 1
            # A cut of exactly a tenth must not count or fail to count by its last digit.
            is_cut = _cost_share(rerun)[large] < 0.9 - 1e-9
            row["large_cost_events_cut_percent"] = 100 * ratio(is_cut.sum(), large.sum())
    return row | solved(outcome)


def solved(outcome: Outcome) -> Row:
    """The value found for a lever that was given as a target."""
    if not (outcome.rerun and outcome.matches.any()):
        return {}
    restoration = outcome.rerun.change.restoration
    values = {"earlier_hours": restoration.earlier_seconds / 3600, "faster_factor": restoration.faster_factor}
    return {lever: value for lever, value in values.items() if isinstance(getattr(outcome.scenario, lever), Target)}


def benefit_rows(outcome: Outcome) -> list[Row]:
    base, rerun = outcome.history.base, outcome.rerun
    columns = {"events": base.events, "positive_events": base.positive_events, "base_mean": base.mean / PER_UNIT}
    if rerun:
        columns |= {
            "events_after": rerun.events_counted.mean,
            "change": rerun.mean_change.mean / PER_UNIT,
            "margin": rerun.margin(rerun.mean_change) / PER_UNIT,
            "event_change": rerun.event_change.mean,
            "event_margin": rerun.margin(rerun.event_change),
        }
    if outcome.other_rerun:
        columns["change_other"] = outcome.other_rerun.mean_change.mean / PER_UNIT
    if outcome.history.is_from_counts:
        # Such events have no size, and so no class.
        is_all = np.arange(len(SIZE_CLASSES) + 1)[:, None] == len(SIZE_CLASSES)
        columns = {
            name: np.where(is_all, values, 0 if "events" in name else np.nan) for name, values in columns.items()
        }
    keys = [{"size_class": name, "metric": metric} for name, metric in product((*SIZE_CLASSES, "all"), EVENT_METRICS)]
    return _with_numbers(keys, {name: values[:, : len(EVENT_METRICS)].ravel() for name, values in columns.items()})


def risk_rows(outcome: Outcome) -> list[Row]:
    columns = {}
    if outcome.rerun:
        columns = {"change": outcome.rerun.risk_change.mean, "margin": outcome.rerun.margin(outcome.rerun.risk_change)}
    if outcome.other_rerun:
        columns["change_other"] = outcome.other_rerun.risk_change.mean
    shared = {"is_rerun": outcome.rerun is not None, "note": join_notes(outcome.notes)}
    if multipliers := risk_multipliers(outcome):
        columns["storm_multiplier"] = np.array([multipliers[metric] for metric in RISK_METRICS])
    return _with_numbers([shared | {"metric": metric} for metric in RISK_METRICS], columns)


def _with_numbers(keys: list[Row], columns: Mapping[str, np.ndarray]) -> list[Row]:
    """Each row with its element of each column, as `plain` gives it."""
    numbers = np.array(list(columns.values()), float).reshape(len(columns), len(keys)).T + 0.0
    by_row = np.where(np.isfinite(numbers), numbers, np.array(None)).tolist()
    return [key | dict(zip(columns, values, strict=True)) for key, values in zip(keys, by_row, strict=True)]


def packed(grain: str, results: list[Row]) -> pa.Array:
    """Of rows that are `plain`."""
    return pa.array(results, SCHEMA.field(grain).type)


def batches(parts: Iterable[Part]) -> Iterator[pa.RecordBatch]:
    """Few and large: each costs time and DuckDB's memory, however small, and every area has parts of its own."""
    waiting: dict[str, list[Part]] = defaultdict(list)
    lengths: dict[str, int] = defaultdict(int)
    for part in parts:
        waiting[part.grain].append(part)
        lengths[part.grain] += len(part.results)
        if lengths[part.grain] >= _LEAST_BATCH_ROWS:
            del lengths[part.grain]
            yield _batch(waiting.pop(part.grain))
    yield from map(_batch, waiting.values())


def _batch(parts: list[Part]) -> pa.RecordBatch:
    grains, scenarios, areas, results = zip(*parts, strict=True)
    own = np.repeat(np.arange(len(parts)), [len(each) for each in results])
    given = {"scenario": pa.array(scenarios, TEXT).take(own), "area": pa.array(areas, TEXT).take(own)}
    given[grains[0]] = pa.concat_arrays(results)
    return pa.record_batch([given.get(field.name, pa.nulls(len(own), field.type)) for field in SCHEMA], SCHEMA)


def event_parts(outcome: Outcome, rerun: Rerun) -> Iterator[Part]:
    """Of the events that differ from what the view `scenario_events` takes an untouched event to be."""
    history = outcome.history
    is_unpriced = history.sum_by_event(outcome.matches & ~history.prices.is_priced) > 0
    is_changed = rerun.is_changed | (is_unpriced & history.prices.is_priced.any()) | history.is_from_counts
    columns = dict(zip(EVENT_METRICS, rerun.event_means().T, strict=False)) | {
        "cost_share": _cost_share(rerun),
        "vanished_share": rerun.event_sums["lost"] / rerun.repeats,
        "cost_is_given": ~is_unpriced & history.prices.is_priced.any(),
    }
    if history.prices.has_table:
        columns["cost_avoided_by_table"] = cost_avoided_by_table(rerun)
        is_changed |= columns["cost_avoided_by_table"] != 0
    if outcome.other_rerun:
        columns["customer_hours_other"] = outcome.other_rerun.event_means()[:, CUSTOMER_TIME]
        is_changed |= outcome.other_rerun.is_changed
    changed, fields = np.flatnonzero(is_changed), _GRAINS["of_event"]
    for first in range(0, len(changed), _EVENTS_PER_BATCH):
        rows = changed[first : first + _EVENTS_PER_BATCH]
        arrays = {name: pa.array(values[rows], from_pandas=True) for name, values in columns.items()}
        arrays["event_id"] = history.event_ids.take(rows).cast(TEXT)
        of_event = [arrays[name] if name in arrays else pa.nulls(len(rows), kind) for name, kind in fields]
        events = pa.StructArray.from_arrays(of_event, names=[name for name, _ in fields])
        yield Part("of_event", outcome.scenario.name, history.area, events)


def _cost_share(rerun: Rerun) -> np.ndarray:
    """The share of each event's cost that is left; all of it where there was none."""
    change = ratio(rerun.event_sums["change"][:, COST] / rerun.repeats, rerun.history.events["base"][:, COST])
    return np.maximum(1 + np.nan_to_num(change), 0)


def plain(row: Row) -> Row:
    """With Python's own numbers, and None for one that is not finite."""
    return {
        name: _finite(value) if isinstance(value, float | np.ndarray | np.number) else value
        for name, value in row.items()
    }


def _finite(number: Any) -> float | None:
    return float(number) + 0.0 if math.isfinite(number) else None


def _in_words(scenario: Scenario, is_study: bool) -> str:
    of_wind = " (wind outages only)" if scenario.wind_only else ""
    phrases = {
        "harden_percent": "{:g}% fewer outages" + of_wind,
        "harden_mph": "hardening by {:g} mph" + of_wind,
        "wind_increase_mph": "wind {:g} mph stronger" + of_wind,
        "fewer_customers_percent": "{:g}% fewer customers in each outage",
        "shorter_percent": "outages {:g}% shorter",
        "faster_factor": "restoration at {:g} times its length",
        "earlier_hours": "restoration {:g} h earlier",
        "storm_frequency_factor": ("events" if is_study else "storms") + " {:g} times as frequent",
    }
    parts = ["the projects of the chosen plan"] if scenario.with_plan else []
    for lever, phrase in phrases.items():
        value = getattr(scenario, lever)
        if isinstance(value, Target):
            way, metric = lever.split("_")[0], value.cut.replace("_", " ")
            parts.append(f"restoration {way} to cut the {metric} of {value.size_class} events by {value.by_percent:g}%")
        elif value is not None:
            parts.append(phrase.format(value))
    text = ", ".join(parts) + (f", where {filters.describe(scenario)}" if scenario.where else "")
    return text[:1].upper() + text[1:]
