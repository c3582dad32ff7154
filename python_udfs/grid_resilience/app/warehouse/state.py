"""What a run starts from, in a form that tells what has changed since another. It imports nothing slow."""

import hashlib
import json
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple, Self

import grid_resilience
from grid_resilience.app.warehouse.nodes import project_files
from grid_resilience.readers.paths import find_files
from grid_resilience.settings import Settings
from grid_resilience.settings.effects import EffectSettings
from grid_resilience.settings.machine import MachineSettings
from grid_resilience.settings.plan import PlanSettings
from grid_resilience.settings.prices import PriceSettings
from grid_resilience.settings.scenarios import ScenarioSettings

# A change in these leaves the extract, its checks and its events as they are.
DECISION_SETTINGS = frozenset(
    name
    for group in (ScenarioSettings, PlanSettings, PriceSettings, EffectSettings, MachineSettings)
    for name in group.model_fields
)


class State(NamedTuple):
    """Digests of the code, and of each setting with its files."""

    code: str
    settings: dict[str, str]
    reads_relations: bool

    @classmethod
    def of(cls, settings: Settings) -> Self:
        """Inputs are not read: any write to a file moves its time of change."""
        facts = {name: [value] for name, value in settings.model_dump(mode="json").items()}
        for name, path in input_files(settings):
            stat = path.stat()
            facts[name].append([str(path), stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns])
        package = Path(grid_resilience.__file__).parent
        sources = sorted(path for path in package.rglob("*.*") if path.suffix != ".pyc" and path.is_file())
        code = hashlib.sha256(b"".join(path.read_bytes() for path in [*sources, *project_files()]))
        return cls(
            code=_digest([code.hexdigest(), version("duckdb"), version("great_expectations")]),
            settings={name: _digest(fact) for name, fact in facts.items()},
            reads_relations=bool(settings.relations),
        )

    def changed_decisions(self, last: Self) -> set[str] | None:
        """The settings that differ from those of `last`. None if more than DECISION_SETTINGS may have changed."""
        changed = {name for name, digest in self.settings.items() if digest != last.settings.get(name)}
        # Nothing tells whether a relation's rows have changed.
        if self.code != last.code or self.reads_relations or last.reads_relations:
            return None
        return changed if changed <= DECISION_SETTINGS else None


def input_files(settings: Settings) -> list[tuple[str, Path]]:
    """Every file that a build reads, with the setting that names it."""
    patterns = {"outages": settings.outages, "weather": settings.weather, "storms": settings.storms}
    patterns["snapshots"] = settings.snapshots
    patterns["snapshot_coordinates"] = [settings.snapshot_coordinates] if settings.snapshot_coordinates else []
    patterns["interruption_costs"] = [settings.interruption_costs_file] if settings.interruption_costs_file else []
    patterns["projects"] = [settings.projects] if settings.projects else []
    patterns["completed_projects"] = [settings.completed_projects] if settings.completed_projects else []
    for kind, value in (("stations", settings.stations), ("customers_served", settings.customers_served)):
        patterns[kind] = [value] if isinstance(value, str) else []
    return [(kind, path) for kind, given in patterns.items() if given for path in find_files(given, kind)]


def _digest(facts: Any) -> str:
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:24]
