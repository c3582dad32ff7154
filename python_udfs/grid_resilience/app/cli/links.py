"""`gridres links`: prints the mart link_trials, from a warehouse of its own that it then discards, and recommends."""

import argparse
import tempfile
from pathlib import Path

import duckdb
import pandas as pd

from grid_resilience.analysis.events.link_choice import HOURS_TO_TRY, KM_TO_TRY, choose_links
from grid_resilience.analysis.stats.risk_tables import NEGATIVE_ALEC_NOTE
from grid_resilience.app.cli.flags import add_settings_flags, require_outages, settings_from
from grid_resilience.app.cli.terminal import printable, wrap
from grid_resilience.app.warehouse.build import build
from grid_resilience.app.warehouse.files import WAREHOUSE_NAME
from grid_resilience.settings import Settings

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
    settings = settings_from(
        arguments,
        try_link_hours=arguments.hours or given.try_link_hours or _HOURS,
        try_link_km=arguments.km or given.try_link_km or _KM,
    )
    with tempfile.TemporaryDirectory() as folder:
        warehouse = Path(folder) / WAREHOUSE_NAME
        build(settings, warehouse, ["gridres__link_trials"])
        with duckdb.connect(str(warehouse), read_only=True) as connection:
            trials = connection.execute(
                "from resilience.link_trials order by area, event_link_hours, event_link_km"
            ).df()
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
    print(f"\n{_recommendation(trials, given)}")
    return 0


def _recommendation(trials: pd.DataFrame, given: Settings) -> str:
    if trials.empty:
        return "No outage was kept, so there is nothing to recommend. `gridres check` says why."
    choice = choose_links(trials)
    limits = {"event_link_hours": choice.hours, "event_link_km": choice.km}
    is_set = all(getattr(given, name) == limit for name, limit in limits.items())
    lines = [f"  {name}: {'null' if limit is None else format(limit, 'g')}" for name, limit in limits.items()]
    return "\n".join([f"Recommended{', as set already' * is_set}:", *lines, wrap("", choice.reason, 0)])
