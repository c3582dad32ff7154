"""Decides what `gridres run` must do again, from the note that the last run left beside its results."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple, Self

import grid_resilience
from grid_resilience.app.project import digest_of, project_digest
from grid_resilience.app.warehouse.build import manifest
from grid_resilience.app.warehouse.draft import REPORT_NAME
from grid_resilience.app.warehouse.files import WAREHOUSE_NAME
from grid_resilience.readers.filings.reading import filing_folders
from grid_resilience.readers.paths import input_files
from grid_resilience.settings import Settings
from grid_resilience.settings.effects import EffectSettings
from grid_resilience.settings.machine import MachineSettings
from grid_resilience.settings.plan import PlanSettings
from grid_resilience.settings.prices import PriceSettings
from grid_resilience.settings.scenarios import ScenarioSettings

# A change in these leaves the extract and its events as they are.
DECISION_SETTINGS = frozenset(
    name
    for group in (ScenarioSettings, PlanSettings, PriceSettings, EffectSettings, MachineSettings)
    for name in group.model_fields
) | {"filings"}
_GATE = "int_gridres__gate"
_NOTE = ".gridres-last-run.json"
_RESULTS = (WAREHOUSE_NAME, f"{WAREHOUSE_NAME}.wal", REPORT_NAME, "quality/result.json", "quality/index.html")


class State(NamedTuple):
    """Digests of the code, and of each setting with its files. The code's is None where no run can be compared."""

    code: str | None
    settings: dict[str, str]

    @classmethod
    def of(cls, settings: Settings) -> Self:
        """Inputs are not read: any write to a file moves its time of change. Nothing tells that of a relation."""
        facts = {name: [value] for name, value in settings.as_given().items()}
        for name, path in input_files(settings):
            facts[name].append([str(path), *_stamp(path)])
        for folder in filing_folders(settings.filings):
            facts["filings"] += [[str(path), *_stamp(path)] for path in (folder, *sorted(folder.glob("*.*")))]
        package = digest_of(Path(grid_resilience.__file__).parent.rglob("*"))
        code = _digest([package, project_digest(), *map(version, ("duckdb", "dbt-core", "great_expectations"))])
        return cls(None if settings.relations else code, {name: _digest(fact) for name, fact in facts.items()})


class LastRun(NamedTuple):
    state: State
    summary: str
    has_report: bool

    @classmethod
    def read(cls, out: Path) -> Self | None:
        """None unless every result is as that run left it."""
        with suppress(OSError, ValueError, LookupError, TypeError):
            note = json.loads((out / _NOTE).read_bytes())
            if note["stamps"] == _stamps(out):
                return cls(State(*note["state"]), note["summary"], note["has_report"])
        return None

    def write(self, out: Path, settings_folder: Path | None = None) -> None:
        """The results are in place by now, and are no worse for a note that cannot be written."""
        with suppress(OSError):
            note = self._asdict() | {"stamps": _stamps(out), "settings_folder": str(settings_folder or Path.cwd())}
            (out / _NOTE).write_text(json.dumps(note))


def settings_folder_of(out: Path) -> Path | None:
    """Where the settings file of the last run into this folder lies."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        return Path(json.loads((out / _NOTE).read_bytes())["settings_folder"])
    return None


def changed_decisions(state: State, last: LastRun | None) -> set[str] | None:
    """The settings that differ from the last run's. None if more than DECISION_SETTINGS may have changed."""
    if not (last and state.code and state.code == last.state.code):
        return None
    changed = {name for name, _ in state.settings.items() ^ last.state.settings.items()}
    return changed if changed <= DECISION_SETTINGS else None


def affected_by(changed: set[str], needed_by: Sequence[str] = ()) -> list[str]:
    """The models that declare one of these settings, with their descendants; or of those, what `needed_by` reads.

    The gate may be among them. It passes no values on, so no model is affected, or needed, by way of it.
    """
    models = {node.name: node for node in manifest().nodes.values() if node.resource_type == "model"}

    def parents(name: str) -> list[str]:
        names = (each.rpartition(".")[2] for each in models[name].depends_on.nodes)
        return [each for each in names if each in models and each != _GATE]

    @cache
    def lineage(name: str) -> frozenset[str]:
        return frozenset([name]).union(*map(lineage, parents(name)))

    declaring = {name for name, node in models.items() if changed.intersection(node.config.meta.get("settings", ()))}
    wanted = frozenset().union(*map(lineage, needed_by or models))
    return sorted(name for name in wanted if lineage(name) & declaring)


def _stamps(out: Path) -> dict[str, list[int]]:
    return {name: _stamp(out / name) for name in _RESULTS if (out / name).exists()}


def _stamp(path: Path) -> list[int]:
    stat = path.stat()
    return [stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns]


def _digest(facts: Any) -> str:
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:24]
