"""`gridres links`: prints the mart link_trials and the limits that the record chooses. It changes no warehouse."""

import argparse
from pathlib import Path

import duckdb
import pandas as pd

from grid_resilience.analysis.events.link_choice import HOURS_TO_TRY, KM_TO_TRY
from grid_resilience.analysis.events.link_trials import fixed_limits
from grid_resilience.analysis.stats.risk_tables import NEGATIVE_ALEC_NOTE
from grid_resilience.app.cli.choices import by_reason, trial_build
from grid_resilience.app.cli.flags import add_settings_flags, require_outages, settings_from
from grid_resilience.app.cli.terminal import printable, wrap
from grid_resilience.settings import Settings
from grid_resilience.settings.analysis import LINK_LIMITS
from grid_resilience.settings.load import validate

_HOURS, _KM = list(HOURS_TO_TRY), list(KM_TO_TRY)
_COLUMNS = {
    "event_link_hours": ("hours", "g"),
    "event_link_km": ("km", "g"),
    "events": ("events", ",d"),
    "largest_event_size": ("largest", ",d"),
    "longest_span_days": ("span_days", ".1f"),
    "calm_percent": ("calm_%", ".1f"),
    "c_large": ("c_large", ".4g"),
    "f_large": ("f_large", ".1f"),
    "alpha": ("alpha", ".3f"),
    "alec": ("ALEC", ".3f"),
    "alcri": ("ALCRI", ".1f"),
    "saledi": ("SALEDI", ".1f"),
}
_ADVICE = """\
hours, km: event_link_hours and event_link_km; - is no limit. largest: outages in the largest event.
span_days: the longest time from an event's first start to its last. Over 14, events are chained.
calm_%: the share of calm days' outages that lie in large events, which are then mostly unrelated faults.
The risk indices need customers_served. They move with the choice, so keep it fixed between reports."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--hours", nargs="+", metavar="H", help=f"Durations to try. Default: {_HOURS}.")
    parser.add_argument("--km", nargs="+", metavar="KM", help=f"Distances to try. Default: {_KM}.")
    add_settings_flags(parser)


def main(arguments: argparse.Namespace) -> int:
    given = require_outages(settings_from(arguments))
    asked = {"try_link_hours": arguments.hours, "try_link_km": arguments.km}
    # The limits are left to the record, whatever the settings and their method say of them.
    others = {name: value for name, value in given.as_given().items() if name not in LINK_LIMITS}
    others |= {"method": "default"} | {name: values for name, values in asked.items() if values}
    with trial_build(
        validate(others, Path.cwd(), "the command line"), ["gridres__link_trials", "gridres__choices"]
    ) as db:
        trials = db.sql("from resilience.link_trials order by area, event_link_hours, event_link_km").df()
        recommendation = _recommendation(db.sql("from resilience.choices where setting like 'event_link%'"), given)
    trials["calm_percent"] = 100 * trials.calm_day_outages_in_large_events / trials.calm_day_outages
    for area, rows in trials.groupby("area"):
        print(printable(f"Area {area}"))
        print("".join(f"{label:>10}" for label, _ in _COLUMNS.values()))
        for row in rows.to_dict("records"):
            cells = ("-" if pd.isna(row[name]) else format(row[name], form) for name, (_, form) in _COLUMNS.items())
            print("".join(f"{cell:>10}" for cell in cells))
        print()
    print(_ADVICE)
    if (trials.alcri < 0).any():
        print(wrap("", NEGATIVE_ALEC_NOTE, 0))
    print(f"\n{recommendation}")
    return 0


def _recommendation(chosen: duckdb.DuckDBPyRelation, given: Settings) -> str:
    if not (choices := by_reason(chosen)):
        return "No outage was kept, so there is nothing to recommend. `gridres check` says why."
    recommended = given.with_choices(chosen)
    is_set = fixed_limits(given) == fixed_limits(recommended)
    [(lines, reason)] = choices
    return "\n".join(
        [f"Recommended{', as set already' * is_set}:", *(f"  {line}" for line in lines), wrap("", reason, 0)]
    )
