"""The files that a setting names."""

import glob
import json
from pathlib import Path

from grid_resilience.errors import InputError
from grid_resilience.settings import Settings

# What lies beside data in a folder or an archive.
_NOT_DATA = {
    ".md", ".rst", ".pdf", ".doc", ".docx", ".html", ".htm", ".png", ".jpg", ".jpeg", ".yml", ".yaml", ".json", ".ini",
    ".db", ".duckdb", ".wal", ".log", ".py", ".sql", ".sh", ".bak", ".tmp", ".crc", ".lock",
}  # fmt: skip
_TAKE_JSON = {"outages", "snapshots", "weather"}
# Beside the folder `export`: the size of each file that we wrote there, by its name.
_EXPORTED = ".gridres-exported.json"
# In that folder: the files of an earlier build.
OUTDATED = "outdated"
# In the folder of a filing.
FILING_MANIFEST = "filing.json"
_RESULTS = ("warehouse.duckdb", "report.html", "dbt.log")


def find_files(patterns: list[str], setting: str) -> list[Path]:
    """Files, folders and globs in the order listed, then by name. A file named twice takes its last place."""
    found: dict[Path, Path] = {}
    for pattern in patterns:
        files = [
            file for file, name in _matches(pattern) if not name or (is_data(name, setting) and not _is_ours(file))
        ]
        if not files:
            cause = "the folder holds no data file" if Path(pattern).is_dir() else "there is no such file"
            raise InputError(f"{pattern}: {cause}. Check the setting {setting}.")
        for file in files:
            found.pop(file.resolve(), None)
            found[file.resolve()] = file
    return list(found.values())


def unread_files(patterns: list[str], setting: str) -> list[Path]:
    """The files in the same folders and globs that `find_files` passes over, so that the user can be told."""
    found = (entry for pattern in patterns for entry in _matches(pattern))
    passed = {file for file, name in found if name and is_unread(name, setting) and not _is_ours(file)}
    return sorted(passed - set(map(Path, patterns)))


def is_data(path: Path, setting: str = "") -> bool:
    """False for hidden files, spreadsheet lock files and documents."""
    suffix = path.suffix.lower()
    is_document = suffix in _NOT_DATA and not (suffix == ".json" and setting in _TAKE_JSON)
    return not (_is_hidden(path) or is_document or path.stem.lower() in ("readme", "license"))


def is_unread(path: Path, setting: str) -> bool:
    """True for a file that is passed over and worth naming."""
    return not (is_data(path, setting) or _is_hidden(path) or path.name == "gridres.yml")


def note_exported(files: list[Path]) -> None:
    """Keeps these files of one export from being read as input by a setting that names a folder above them."""
    out = files[0].parent.parent
    (out / _EXPORTED).write_text(json.dumps(exported_sizes(out) | {file.name: file.stat().st_size for file in files}))


def exported_sizes(out: Path) -> dict[str, int]:
    """The size of each file that an export wrote to out/export, by its name."""
    try:
        return dict(json.loads((out / _EXPORTED).read_bytes()))
    except (OSError, ValueError):
        return {}


def _is_ours(file: Path) -> bool:
    """True for what a command wrote. A user's own file may lie among those."""
    if (file.parent / FILING_MANIFEST).exists() or file.parts[-3:-1] == ("export", OUTDATED):
        return True
    if file.parent.name == "export":
        return exported_sizes(file.parent.parent).get(file.name) == file.stat().st_size
    if file.parent.name == "quality":
        return file.name in ("result.json", "index.html")
    return file.name in _RESULTS


def _is_hidden(path: Path) -> bool:
    is_system_file = path.name.lower() in ("_success", "thumbs.db", "desktop.ini")
    return is_system_file or any(part.startswith((".", "~$", "__MACOSX")) for part in path.parts)


def _matches(pattern: str) -> list[tuple[Path, Path | None]]:
    """Each file with the name by which it is judged. One that is named outright has none."""
    path = Path(pattern)
    if path.is_dir():
        return [(file, file.relative_to(path)) for file in sorted(path.rglob("*")) if file.is_file()]
    if path.exists():
        return [(path, None)]
    # Brackets in the name of a folder that exists are no pattern.
    folder = next(parent for parent in path.parents if parent.is_dir())
    names = glob.glob(str(path.relative_to(folder)), root_dir=folder, recursive=True)  # noqa: PTH207
    wanted = [folder / name for name in sorted(names) if not _is_hidden(Path(Path(name).name))]
    found = (entry for match in wanted if match.exists() for entry in _matches(str(match)))
    return list({file: name or Path(file.name) for file, name in found}.items())


def input_files(settings: Settings) -> list[tuple[str, Path]]:
    """Every file that a build reads, with the setting that names it."""
    patterns = {"outages": settings.outages, "weather": settings.weather, "storms": settings.storms}
    patterns["snapshots"] = settings.snapshots
    patterns["snapshot_coordinates"] = [settings.snapshot_coordinates] if settings.snapshot_coordinates else []
    patterns["interruption_costs"] = [settings.interruption_costs_file] if settings.interruption_costs_file else []
    patterns["projects"] = [settings.projects] if settings.projects else []
    patterns["inventory"] = [settings.inventory] if settings.inventory else []
    patterns["completed_projects"] = [settings.completed_projects] if settings.completed_projects else []
    for kind, value in (("stations", settings.stations), ("customers_served", settings.customers_served)):
        patterns[kind] = [value] if isinstance(value, str) else []
    return [(kind, path) for kind, given in patterns.items() if given for path in find_files(given, kind)]
