"""The sentences that go with a scenario's results."""

import numpy as np

from grid_resilience.analysis.rerun.hardening import Shift, converts_mph
from grid_resilience.analysis.rerun.history import Fit, History
from grid_resilience.analysis.rerun.repeats import MARGIN_SHARE, Rerun
from grid_resilience.settings.scenarios import Scenario

ASSUMPTION = "The percentage is an assumption, not a finding."
NO_MATCH = "No outage of this area matches the filter."
NO_WIND_SPEEDS = "wind_only changes only outages that have a wind speed, and this area has none to change."
NO_FIT = (
    "The area has no fitted outage rate that rises with the wind (see outage_rate_fits), which mph and wind_only need. "
    "harden_percent without wind_only needs none."
)
WIND_ONLY_TOTAL = (
    "Outages with no wind speed stay, and count in the changes in percent. Hardening's yearly benefits count only the "
    "time with wind readings."
)
CANNOT_INVENT = "A rerun cannot invent outages, so it has no other result."
COUNTS_HAVE_NO_OUTAGES = (
    "This lever acts on single outages, which counts of customers out do not show. Use shorter_percent."
)
COUNTS_CUT_IN_EVENTS = "It cuts the customer hours within events, and leaves those of quieter times."
COUNTS_NOT_FILTERED = "The events of all places together are those of their summed counts, which where cannot divide."
COUNTS_HAVE_NO_DURATIONS = "interruption_costs is not used: counts of customers out do not show how long each was out."
PLAN_ON_HISTORY = (
    "This is the plan rerun on the history that it was chosen from, which flatters it. For its expected benefit, and "
    "its costs and present value, see portfolio."
)

_FIT_NAMES = {"least_squares": "least-squares fit", "poisson": "Poisson fit"}
_MOST_AREAS_NAMED = 3
_MANY_ERASED = 0.01


def multiplier(scenario: Scenario, shifts: tuple[Shift, Shift], methods: tuple[str, str]) -> str:
    """What the scenario does to the number of outages, by each fit where it has mph to convert."""
    moves = {
        "hardening by {:g} mph": scenario.harden_mph,
        "hardening by {:g}%": scenario.harden_percent,
        "wind {:g} mph stronger": scenario.wind_increase_mph,
    }
    move = " against ".join(words.format(value) for words, value in moves.items() if value)
    outages = ("matching " if scenario.where else "") + "outages" + (" with a wind speed" if scenario.wind_only else "")
    (chosen, other), (name, other_name) = (shift.outage_multiplier for shift in shifts), map(_FIT_NAMES.get, methods)
    text = f"{move.capitalize()} multiplies the {outages} by {_times(chosen)}"
    if not converts_mph(scenario):
        return f"{text}, as it acts only on the wind's part of them."
    if np.isnan(other):
        return f"{text} ({name}; the {other_name} gives no figure)."
    return f"{text} ({name}) or by {_times(other)} ({other_name})."


def _times(multiplier: float) -> str:
    """Near 1, three digits would hide a small change."""
    if multiplier > 1000:
        return "over 1,000"
    return "under 0.001" if multiplier < 0.001 else f"{multiplier:.{4 if abs(multiplier - 1) < 0.02 else 3}g}"


def doubtful_fit(history: History, fits: list[Fit], in_scope: np.ndarray) -> str | None:
    """Of several such fits, it names the one with the most outages."""
    outages = np.bincount(history.curve_of[in_scope], minlength=len(fits))
    doubtful = [index for index, fit in enumerate(fits) if outages[index] and fit.b > 0 and not fit.b_low > 0]
    if not doubtful:
        return None
    index = max(doubtful, key=lambda index: outages[index])
    whose = "The fit's" if len(fits) == 1 else f"In the fit of {history.curves[index].name}, the"
    return f"{whose} b of {fits[index].b:.3g} has an interval that includes 0, so the wind may have no such effect."


def unfitted(shift: Shift) -> str | None:
    if not shift.unfitted_share:
        return None
    return f"{100 * shift.unfitted_share:.3g}% of the outages in scope have no rising fit of their own, and stay."


def erased(scenario: Scenario, outages: int, in_scope: int) -> str | None:
    if not outages or outages < _MANY_ERASED * in_scope:
        return None
    if scenario.earlier_hours:
        return (
            f"Restoring earlier shortens {100 * outages / in_scope:.3g}% of the outages to nothing, which no crew can "
            "do, so the saving is overstated."
        )
    return (
        f"Counted from each event's first restore, faster restoration shortens {100 * outages / in_scope:.3g}% "
        "of the outages to nothing, so the result rests on the link settings. That of shorter_percent does not."
    )


def assumption(scenario: Scenario) -> str | None:
    return (
        ASSUMPTION if scenario.harden_percent or scenario.fewer_customers_percent or scenario.shorter_percent else None
    )


def rounding_loss(shift: Shift) -> str | None:
    if not shift.removal:
        return None
    meant = 100 * (1 - shift.outage_multiplier)
    achieved = 100 * (1 - shift.removal.to_keep.sum() / shift.removal.outages.sum())
    if abs(achieved - meant) <= 0.1 * meant + 1e-6:
        return None
    return f"Rounding at each speed removes {achieved:.3g}%, not {meant:.3g}%. Try rounding: unbiased."


def diluted(share_without_wind: float) -> str | None:
    if not share_without_wind:
        return None
    return (
        f"The {100 * share_without_wind:.3g}% of outages with no wind speed stay, which dilutes the changes in "
        "means and risk. Hardening's yearly benefits count only the time with wind readings."
    )


def unsettled(rerun: Rerun) -> str | None:
    if rerun.is_settled:
        return None
    return f"A margin is still over {MARGIN_SHARE:.0%} after {rerun.repeats:,} repeats. Raise repeats."


def area_names(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_AREAS_NAMED} more" if len(names) > _MOST_AREAS_NAMED else ""
    return f"{'areas' if len(names) > 1 else 'area'} {', '.join(names[:_MOST_AREAS_NAMED])}{more}"
