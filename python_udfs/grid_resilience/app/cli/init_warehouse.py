"""`gridres init --warehouse`: the settings file that builds a warehouse again, with its choices fixed."""

from pathlib import Path

import yaml

from grid_resilience import FORMAT_VERSION
from grid_resilience.app.warehouse.files import open_warehouse, stored_settings
from grid_resilience.settings import Settings
from grid_resilience.settings.analysis import CHOSEN_SETTINGS, LINK_LIMITS


def settings_of_warehouse(warehouse: Path, prefix: str | None) -> str:
    """The five settings that the record can choose, and every other that differs from its default."""
    with open_warehouse(warehouse, prefix) as db:
        settings = stored_settings(db)
    values, defaults = settings.as_given(), Settings(method=settings.method).as_given() | {"method": "default"}
    written = {name: value for name, value in values.items() if name in CHOSEN_SETTINGS or value != defaults[name]}
    written |= {name: "none" for name in LINK_LIMITS if written[name] is None}
    if "scenarios" in written:
        written["scenarios"] = [
            {key: value for key, value in scenario.items() if value not in (None, {})}
            for scenario in written["scenarios"]
        ]
    text = yaml.safe_dump(
        written | {"format_version": FORMAT_VERSION}, sort_keys=False, default_flow_style=None, allow_unicode=True
    )
    return "# Settings for `gridres run`, from a warehouse. `gridres run --help` lists every setting.\n" + text
