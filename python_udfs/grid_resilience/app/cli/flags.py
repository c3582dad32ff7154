"""A flag for every setting that is not a list or a map. Flags beat the file."""

import argparse
from pathlib import Path
from typing import Any, get_origin

from grid_resilience.errors import SettingsError
from grid_resilience.settings import Settings
from grid_resilience.settings.analysis import CHOSEN_SETTINGS
from grid_resilience.settings.load import load_settings, validate

_DEFAULT_FILE = Path("gridres.yml")
_REPEATED = ("outages", "snapshots", "snapshot_places", "weather", "storms")


def add_settings_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--config", type=Path, metavar="FILE", help="Settings file. By default gridres.yml, if present."
    )
    flags = parser.add_argument_group("settings", "Each beats the same key in the file.")
    for name, field in Settings.model_fields.items():
        flag, meaning = "--" + name.replace("_", "-"), str(field.description).replace("%", "%%")
        if name in _REPEATED:
            kind = "PLACE" if name == "snapshot_places" else "PATH"
            flags.add_argument(flag, action="append", metavar=kind, help=f"{meaning} May be repeated.")
        elif field.annotation is bool:
            flags.add_argument(flag, nargs="?", const="true", metavar="true|false", help=meaning)
        elif get_origin(field.annotation) not in (list, dict):
            default = "" if field.default is None else f" Default: {field.default}."
            default = " By default the record chooses." if name in CHOSEN_SETTINGS else default
            flags.add_argument(flag, metavar="VALUE", help=meaning + default)


def settings_from(arguments: argparse.Namespace, **overrides: Any) -> Settings:
    """The file's settings, then the flags, then `overrides`."""
    config = arguments.config or (_DEFAULT_FILE if _DEFAULT_FILE.is_file() else None)
    given = load_settings(config).model_dump(exclude_unset=True) if config else {}
    flags = {name: value for name in Settings.model_fields if (value := getattr(arguments, name, None)) is not None}
    flags |= overrides
    # A flag for an input's files also beats the file's relation for it, and the other way round.
    replaced = {name.removesuffix("_relation") for name in flags}
    given = {name: value for name, value in given.items() if name.removesuffix("_relation") not in replaced}
    settings = validate(given | flags, Path.cwd(), "the command line")
    return settings if config else settings.with_filings_in(Path.cwd())


def require_outages(settings: Settings) -> Settings:
    if not (settings.outages or settings.outages_relation or settings.has_snapshots):
        raise SettingsError(
            "No outages are named. Give --outages FILE, or --config with a settings file that sets outages or "
            "snapshots. "
            "`gridres init EXTRACT` writes one, and `gridres demo` writes a synthetic utility to try."
        )
    return settings
