"""Which of the link settings that were tried to use. One pair serves every area."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

HOURS_TO_TRY = (1, 3, 6, 12)
KM_TO_TRY = (10, 30, 100)
# These are tried as well where none of the above will do.
SHORT_HOURS, SHORT_KM = (0.1, 0.25, 0.5), (3,)
# Where these do, they keep one large utility's indices comparable with another's.
USUAL_HOURS, USUAL_KM = 3, 30

CHAINED_DAYS = 14
# Half of the span at which an event is chained, so that a worse storm next year needs no new settings.
STORM_DAYS = 7
# Large events on calm days are mostly unrelated faults that happen to overlap.
MOST_CALM_PERCENT = 5
# Under a limit on distance, an outage with no location is an event by itself.
LEAST_LOCATED_PERCENT = 90


class LinkChoice(NamedTuple):
    """None is no limit. `is_sound` is false for the least bad of trials that all fall short."""

    hours: float | None
    km: float | None
    reason: str
    is_sound: bool


def choose_links(trials: pd.DataFrame, fixed: Mapping[str, float | None] | None = None) -> LinkChoice:
    """Limits under which an event is one storm, and calm days make next to no large events.

    Of those, a busy territory gets the usual ones, and any other the loosest, which may be none.

    Args:
        trials: the table `link_trials`, with at least one row.
        fixed: a limit that the user has set, by the name of its setting. It must be among those tried.
    """
    fixed = fixed or {}
    whole = _over_areas(trials)
    hours, km, plain = whole.event_link_hours, whole.event_link_km, whole.iloc[0]
    usual = {"event_link_hours": USUAL_HOURS, "event_link_km": USUAL_KM if plain.is_located else None}
    whole["is_usual"] = _has(whole, {**usual, **fixed}) & (plain.calm_percent > MOST_CALM_PERCENT)
    # With a limit on distance alone, the next forgotten ticket would chain its neighbourhood.
    may_limit_km = (hours.notna() | ("event_link_hours" in fixed)) & plain.is_located
    usable = whole[_has(whole, fixed) & (km.isna() | may_limit_km | ("event_link_km" in fixed))]
    apart = usable[usable.calm_percent <= MOST_CALM_PERCENT].sort_values(
        ["is_usual", "events"], ascending=[False, True]
    )
    sound = pd.concat([apart[apart.span_days <= days] for days in (STORM_DAYS, CHAINED_DAYS)])
    unchained = usable[usable.span_days <= CHAINED_DAYS].sort_values(["calm_percent", "events"])
    best = pd.concat([sound, unchained, usable.sort_values("span_days", kind="stable")]).iloc[0]
    limits = (None if pd.isna(limit) else float(limit) for limit in (best.event_link_hours, best.event_link_km))
    return LinkChoice(next(limits), next(limits), _reason(plain, best, not sound.empty), not sound.empty)


def _has(trials: pd.DataFrame, limits: Mapping[str, float | None]) -> pd.Series:
    matches = pd.Series(True, index=trials.index)
    for name, limit in limits.items():
        matches &= trials[name].isna() if limit is None else trials[name] == limit
    return matches


def _over_areas(trials: pd.DataFrame) -> pd.DataFrame:
    """One row for each pair of limits, the loosest first."""
    limits = ["event_link_hours", "event_link_km"]
    pairs = trials.astype(dict.fromkeys(limits, float)).groupby(limits, dropna=False)
    sums = pairs[["events", "outages", "located_outages", "calm_day_outages", "calm_day_outages_in_large_events"]].sum()
    whole = sums.assign(
        span_days=pairs["longest_span_days"].max(),
        calm_percent=100 * sums.calm_day_outages_in_large_events / sums.calm_day_outages.clip(lower=1),
        is_located=100 * sums.located_outages >= LEAST_LOCATED_PERCENT * sums.outages,
    )
    return whole.reset_index().sort_values(limits, ascending=False, na_position="first")


def _reason(plain: pd.Series, best: pd.Series, is_sound: bool) -> str:
    is_plain = best.name == plain.name
    sentences = [
        f"With plain overlap, as in the studies, an event's starts span up to {plain.span_days:.1f} days, and "
        f"{plain.calm_percent:.1f}% of the outages of calm days lie in large events."
    ]
    if not is_plain:
        sentences.append(f"These limits make that {best.span_days:.1f} days and {best.calm_percent:.1f}%.")
    if not is_sound:
        sentences.append(
            "No values tried keep unrelated outages apart, and this comes nearest. Try smaller ones with "
            "`gridres links`, or split the territory with area_by."
        )
    else:
        days = STORM_DAYS if best.span_days <= STORM_DAYS else CHAINED_DAYS
        why = "they are the usual limits for a busy territory" if best.is_usual else "no looser limits tried are"
        ending = "so no limit is needed" if is_plain else f"and {why}"
        sentences.append(f"That is within {days} days and {MOST_CALM_PERCENT}%, {ending}.")
    if not (is_plain or plain.is_located):
        sentences.append("Too few outages have a location for a limit on distance.")
    return " ".join(sentences)
