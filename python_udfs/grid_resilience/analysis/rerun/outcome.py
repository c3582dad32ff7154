"""One scenario in one area: what is rerun, or why nothing can be."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from grid_resilience.analysis.kernels.metrics import Restoration
from grid_resilience.analysis.rerun import notes
from grid_resilience.analysis.rerun.calibration import calibrate
from grid_resilience.analysis.rerun.change import Change, Shares
from grid_resilience.analysis.rerun.expected import erased
from grid_resilience.analysis.rerun.hardening import (
    Shift,
    choose_fits,
    converts_mph,
    methods,
    outages_in_scope,
    shift_curve,
)
from grid_resilience.analysis.rerun.history import NO_WIND, History
from grid_resilience.analysis.rerun.repeats import Rerun, Sampling, usual_repeats
from grid_resilience.analysis.stats.by_area import join_notes
from grid_resilience.settings import Settings
from grid_resilience.settings.scenarios import Scenario, Target

_NO_SHIFT = Shift()
# Areas whose wind is in doubt count as unchanged in the total, while they hold no more of the outages than this.
_MOST_IN_DOUBT = 0.05


@dataclass
class Outcome:
    history: History
    scenario: Scenario
    matches: np.ndarray  # the outages that `where` picks
    in_scope: np.ndarray  # those of them that hardening and stronger wind can act on
    planned: Shares | None = None  # for the plan, in place of the scenario's levers
    shift: Shift = _NO_SHIFT
    other_shift: Shift = _NO_SHIFT  # by the other fit
    rerun: Rerun | None = None
    other_rerun: Rerun | None = None
    reachable_percent: float = np.nan
    erased: int = 0  # outages that earlier or faster restoration shortens to nothing
    spoils_total: bool = False  # the scenario would change the area, by an amount that is not known
    is_in_doubt: bool = False  # it needs wind that is in doubt
    notes: list[str | None] = field(default_factory=list)

    @property
    def is_touched(self) -> bool:
        return bool(self.matches.any() or self.scenario.storm_frequency_factor)

    @property
    def sample_note(self) -> str | None:
        """Why there are no yearly figures, where they would be scaled up from the time with wind."""
        return self.history.wind_sample_note if self.scenario.wind_only and self.in_scope.any() else None

    @property
    def status(self) -> "AreaStatus":
        return AreaStatus(
            area=self.history.area,
            outages=len(self.matches),
            matches=int(self.matches.sum()),
            erased=self.erased,
            is_touched=self.is_touched,
            has_result=self.rerun is not None,
            spoils_total=self.spoils_total,
            is_in_doubt=self.is_in_doubt,
            sample_note=self.sample_note if self.rerun else None,
            note=join_notes(self.notes),
        )


class AreaStatus(NamedTuple):
    """What the whole utility needs to know of an outcome, which is too large to keep."""

    area: str
    outages: int
    matches: int
    erased: int
    is_touched: bool
    has_result: bool
    spoils_total: bool
    is_in_doubt: bool
    sample_note: str | None
    note: str | None


def rerun_area(
    history: History,
    scenario: Scenario,
    matches: np.ndarray,
    settings: Settings,
    planned: Shares | None = None,
    most_repeats: int | None = None,
) -> Outcome:
    """With `most_repeats`, a wide margin adds none."""
    outcome = Outcome(history, scenario, matches, outages_in_scope(history, scenario, matches), planned)
    sampling = Sampling(settings.repeats or usual_repeats(len(history.outages)), settings.seed, settings.threads)
    if most_repeats:
        sampling = sampling._replace(repeats=min(sampling.repeats, most_repeats), max_rounds=1)
    if history.blocked_note:
        outcome.spoils_total = outcome.is_touched
        outcome.notes.append(history.blocked_note)
    elif history.is_from_counts and scenario.needs_single_outages:
        outcome.spoils_total = True
        outcome.notes.append(notes.COUNTS_HAVE_NO_OUTAGES)
    elif not matches.any():
        outcome.notes.append(notes.NO_MATCH)
        outcome.rerun = Rerun(history, Change(None, Restoration(matches)), sampling).until_settled()
    elif _shift(outcome, settings) and (change := _change(outcome, sampling)):
        outcome.rerun = Rerun(history, change, sampling).until_settled()
        if converts_mph(scenario) and outcome.other_shift.removal:
            outcome.other_rerun = Rerun(history, change._replace(removal=outcome.other_shift.removal), sampling)
            outcome.other_rerun.add_round()
        outcome.erased = erased(history, change)
        outcome.notes += [
            *general_notes(scenario, history, is_plan=planned is not None),
            None if planned else notes.rounding_loss(outcome.shift),
            notes.diluted((history.wind_mph[matches] == NO_WIND).mean()) if scenario.wind_only else None,
            outcome.sample_note,
            notes.erased(scenario, outcome.erased, matches.sum()),
            None if most_repeats else notes.unsettled(outcome.rerun),
        ]
    return outcome


def general_notes(scenario: Scenario, history: History, is_plan: bool) -> list[str | None]:
    """What holds for every result of a scenario, in any area and in their sum."""
    return [
        notes.PLAN_ON_HISTORY if is_plan else notes.assumption(scenario),
        notes.COUNTS_CUT_IN_EVENTS if history.is_from_counts and scenario.shorter_percent else None,
    ]


def _shift(outcome: Outcome, settings: Settings) -> bool:
    """Works out the hardening, and says whether the scenario can be rerun."""
    history, scenario = outcome.history, outcome.scenario
    if outcome.planned:
        outcome.shift = Shift(removal=outcome.planned.removal())
    if not scenario.changes_outages:
        return True
    if history.wind_note and (scenario.wind_only or converts_mph(scenario)):
        outcome.is_in_doubt = True
        outcome.notes.append(history.wind_note)
        return False
    if not outcome.in_scope.any():
        outcome.notes.append(notes.NO_WIND_SPEEDS)
        return False
    fits = choose_fits(history, scenario, settings.rate_fit)
    shift, other_shift = (shift_curve(history, scenario, fit, outcome.in_scope, settings.rounding) for fit in fits)
    outcome.shift, outcome.other_shift = shift, other_shift
    if np.isnan(shift.outage_multiplier):
        outcome.notes.append(notes.NO_FIT)
        return False
    if converts_mph(scenario) or (scenario.wind_only and scenario.harden_percent):
        outcome.notes.append(notes.multiplier(scenario, (shift, other_shift), methods(scenario, settings.rate_fit)))
        outcome.notes += [notes.doubtful_fit(history, fits[0], outcome.in_scope), notes.unfitted(shift)]
    if not shift.removal:
        outcome.spoils_total = True
        outcome.notes.append(notes.CANNOT_INVENT)
    return shift.removal is not None


def _change(outcome: Outcome, sampling: Sampling) -> Change | None:
    """None if a target is out of reach."""
    scenario, removal = outcome.scenario, outcome.shift.removal
    if outcome.planned:
        return Change(removal, Restoration(outcome.matches), outcome.planned.customers, outcome.planned.duration)
    earlier, faster = scenario.earlier_hours, scenario.faster_factor
    restoration = Restoration(
        outcome.matches,
        3600 * earlier if isinstance(earlier, float) else 0.0,
        faster if isinstance(faster, float) else 1.0,
    )
    given = Change(removal, restoration, _left(scenario.fewer_customers_percent), _left(scenario.shorter_percent))
    for lever, target in (("earlier_seconds", earlier), ("faster_factor", faster)):
        if isinstance(target, Target):
            solved = calibrate(outcome.history, given, lever, target, sampling)
            outcome.reachable_percent = solved.reachable_percent
            outcome.notes.append(solved.note)
            return given._replace(restoration=solved.restoration) if solved.restoration else None
    return given


def _left(percent: object) -> float:
    return 1 - percent / 100 if isinstance(percent, float) else 1.0


def total_note(areas: list[AreaStatus]) -> tuple[bool, str | None]:
    """Whether the areas add up to a result for the whole utility, and what to know about that sum."""
    spoiling = [area for area in areas if area.spoils_total]
    doubted = [area for area in areas if area.is_in_doubt]
    if sum(area.matches for area in doubted) > _MOST_IN_DOUBT * sum(area.matches for area in areas):
        spoiling += doubted
    missing = [area for area in areas if area.is_touched and not area.has_result]
    if spoiling or not any(area.is_touched and area.has_result for area in areas):
        lacking = spoiling or missing
        largest = max(lacking, key=lambda area: area.outages)
        names = notes.area_names([area.area for area in lacking])
        return False, f"No result for {names}. {f'In {largest.area}: ' if len(lacking) > 1 else ''}{largest.note}"
    if not missing:
        return True, None
    percent = 100 * sum(area.outages for area in missing) / sum(area.outages for area in areas)
    names = notes.area_names([area.area for area in missing])
    return True, f"This counts {names} ({percent:.3g}% of outages) as unchanged, for want of a result there."
