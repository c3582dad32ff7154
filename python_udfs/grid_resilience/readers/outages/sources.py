"""The sheets that the settings name, in the order in which a later one replaces an earlier."""

import os
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from grid_resilience.errors import InputError, SettingsError
from grid_resilience.readers.json_sheet import as_json
from grid_resilience.readers.opening import open_sheets
from grid_resilience.readers.paths import find_files, unread_files
from grid_resilience.readers.relations import named_sheet
from grid_resilience.readers.sheet import Sheet, UnreadFile
from grid_resilience.readers.typed_sheets import Worksheet
from grid_resilience.settings import Settings


def outage_sheets(settings: Settings, relation: Any = None) -> Iterator[tuple[Path | None, Sheet]]:
    """Each sheet with its file. `relation` is lnd_gridres__relation."""
    if settings.outages_relation:
        yield None, named_sheet(settings, "outages_relation", relation)
        return
    if not settings.outages:
        return
    for path, sheets in file_sheets(settings, "outages"):
        yield from ((path, sheet) for sheet in sheets)
    for path in unread_files(settings.outages, "outages"):
        yield path, UnreadFile(path.name.encode(errors="replace").decode())


def file_sheets(settings: Settings, setting: str) -> Iterator[tuple[Path, list[Sheet]]]:
    """Each file that `outages` or `snapshots` names, with its sheets."""
    files = find_files(getattr(settings, setting), setting)
    for path, name in zip(files, _distinct_names(files), strict=True):
        sheets = [as_json(sheet) for sheet in open_sheets(path, name, settings.outage_encoding, setting)]
        if all(isinstance(sheet, UnreadFile) for sheet in sheets):
            raise InputError(f"{name}: the archive holds no data file. Check the setting {setting}.")
        yield path, _chosen(sheets, settings.outage_sheets, name)


def _distinct_names(files: list[Path]) -> list[str]:
    """A file goes by its name, and by its folders too where another has that name."""
    uses = Counter(file.name for file in files)
    twins = [file for file in files if uses[file.name] > 1]
    top = os.path.commonpath(twins) if twins else ""
    return [file.relative_to(top).as_posix() if uses[file.name] > 1 else file.name for file in files]


def _chosen(sheets: list[Sheet], titles: list[str], name: str) -> list[Sheet]:
    wanted = {title.strip().casefold() for title in titles}
    chosen = [s for s in sheets if not (wanted and isinstance(s, Worksheet)) or s.title.strip().casefold() in wanted]
    if not chosen:
        present = ", ".join(f'"{sheet.title}"' for sheet in sheets if isinstance(sheet, Worksheet))
        raise SettingsError(f"{name} has none of the sheets in outage_sheets. Choose from {present}.")
    return chosen
