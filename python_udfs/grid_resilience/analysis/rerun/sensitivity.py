"""How far each variation of `sensitivity` moves a scenario's yearly benefit. It takes expectations, and no repeats."""

import numpy as np

from grid_resilience.analysis.events.variations import CHAINED, LEFT_OUT, VARIATIONS
from grid_resilience.analysis.rerun.change import Change
from grid_resilience.analysis.rerun.expected import keep_chance
from grid_resilience.analysis.rerun.history import History
from grid_resilience.analysis.rerun.outcome import Outcome
from grid_resilience.analysis.rerun.storms import frequencies
from grid_resilience.analysis.stats.by_area import Row, join_notes, number_fields
from grid_resilience.analysis.stats.risk import ratio
from grid_resilience.analysis.stats.sensitivity import Varied, sensitivity_note
from grid_resilience.tables import BOOLEAN, TEXT

_MEASURES = ("customer_hours", "customer_cost", "saidi_minutes")
# Beside the variations, each benefit is found without the records that stayed open this long.
_OPEN_SECONDS = 14 * 86400
_CASES = (*VARIATIONS, "without_open_records")
_OPEN_NOTE = "Over a quarter of the benefit is from records open over 14 days; see findings."
VARIATION_FIELDS = [
    *number_fields(*(f"{measure}_{variation}" for measure in _MEASURES for variation in _CASES)),
    ("rests_on_open_records", BOOLEAN),
    ("sensitivity_note", TEXT),
]


def variation_columns(row: Row, shifts: np.ndarray) -> Row:
    """VARIATION_FIELDS, for a `row` that has each yearly figure with its range and its value by the other fit."""
    varied = np.array([row[measure] for measure in _MEASURES]) + shifts[:-2]
    base, low, high, other = (row[f"customer_hours{kind}"] for kind in ("", "_low", "_high", "_other"))
    note = sensitivity_note([Varied("the customer hours avoided a year", base, low, high, [*varied[:, 0], other])])
    # An expectation, since most of the chance in the repeats may be in whether those very records are drawn.
    of_open, of_all = -shifts[-2:]
    values = np.vstack([varied, of_all - of_open])
    rests = bool(abs(of_open[0]) > abs(of_all[0]) / 4)
    note = join_notes([note, _OPEN_NOTE if rests else None])
    return dict(zip((name for name, _ in VARIATION_FIELDS), [*values.T.ravel(), rests, note], strict=True))


def variation_shifts(outcome: Outcome, change: Change, hardening_years: float) -> tuple[np.ndarray, np.ndarray]:
    """What each variation (row) adds to each yearly figure (column). NaN where its events are chained.

    Two more rows follow the variations: without the records open over 14 days, and without any record.

    The first has SAIDI by the area's customers, and the second by the utility's. The levers and each outage's chance of
    staying are held at the scenario's. Faster restoration counts from an event's first restore before any hardening.
    """
    history = outcome.history
    shifts = np.full((len(VARIATIONS) + 2, 4), np.nan)
    if history.variation_events is not None:
        is_open = history.outages["restore"] - history.outages["start"] > _OPEN_SECONDS
        events = np.vstack(
            [history.variation_events, np.where(is_open, LEFT_OUT, history.event_of), np.full(len(is_open), LEFT_OUT)]
        )
        shifts = _shifts(history, events, change, hardening_years, *frequencies(outcome))
    return shifts[:, [0, 1, 2]], shifts[:, [0, 1, 3]]


def _shifts(
    history: History,
    events: np.ndarray,
    change: Change,
    hardening_years: float,
    base_frequency: np.ndarray,
    frequency: np.ndarray,
) -> np.ndarray:
    before, scaled = _hours_and_money(history, history.outages), change.scaled(history.outages)
    removed_per_year = ratio(1 - keep_chance(change, len(scaled)), hardening_years)
    minutes_per_hour = 60 / history.customers_served[history.event_of].T

    def avoided(event: np.ndarray) -> np.ndarray:
        after = _hours_and_money(history, scaled, _duration_left(scaled, event, change))
        left = frequency * after
        yearly = ratio(base_frequency * before - left, history.years) + removed_per_year * left
        return np.vstack([yearly, yearly[0] * minutes_per_hour])

    base, shifts = avoided(history.event_of), []
    for event in events:
        if (event == CHAINED).any():
            shifts.append(np.full(len(base), np.nan))
        else:
            varied = avoided(event) if change.restoration.faster_factor < 1 else base
            shifts.append((varied * (event != LEFT_OUT) - base).sum(axis=1))
    return np.array(shifts)


def _duration_left(outages: np.ndarray, event: np.ndarray, change: Change) -> np.ndarray | float:
    """The share of each outage's duration that earlier and faster restoration leave."""
    in_scope, earlier, factor = change.restoration[:3]
    if not earlier and factor == 1:
        return 1.0
    starts, restores = outages["start"], outages["restore"]
    if factor < 1:
        # The numbers of an area's events lie close together, and those left out go to 0.
        event = np.maximum(event - event[event >= 0].min(initial=event.max()) + 1, 0)
        first = np.full(event.max() + 1, np.inf)
        np.minimum.at(first, event, restores)
        restores = first[event] + (restores - first[event]) * factor
    durations = outages["restore"] - starts
    return np.where(in_scope & (durations > 0), ratio(np.maximum(restores - earlier - starts, 0), durations), 1)


def _hours_and_money(history: History, outages: np.ndarray, duration_left: np.ndarray | float = 1.0) -> np.ndarray:
    hours, customers = duration_left * outages["customer_seconds"] / 3600, outages["customers"]
    if not history.prices.has_table:
        return np.array([hours, hours * outages["cost_per_customer_hour"]])
    return np.array([hours, np.nan_to_num(history.prices.cost(customers, ratio(hours, customers)))])
