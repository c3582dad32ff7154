"""All the groups of settings as one flat set of keys."""

import json
from typing import Any, Self

from pydantic import Field, model_validator

from grid_resilience import FORMAT_VERSION
from grid_resilience.settings.analysis import CHOSEN_SETTINGS, LINK_LIMITS, AnalysisSettings
from grid_resilience.settings.coverage import CoverageSettings
from grid_resilience.settings.effects import EffectSettings
from grid_resilience.settings.extract import ExtractSettings
from grid_resilience.settings.filings import FilingSettings
from grid_resilience.settings.machine import MachineSettings
from grid_resilience.settings.major_events import MajorEventSettings
from grid_resilience.settings.plan import PlanSettings
from grid_resilience.settings.prices import PriceSettings
from grid_resilience.settings.quality import QualitySettings
from grid_resilience.settings.report import ReportSettings
from grid_resilience.settings.scenarios import STUDY_REPEATS, ScenarioSettings
from grid_resilience.settings.snapshots import SnapshotSettings
from grid_resilience.settings.statistics import StatisticsSettings
from grid_resilience.settings.weather import WeatherSettings
from grid_resilience.settings.zones import ZoneSettings


class Settings(
    MachineSettings,
    ReportSettings,
    QualitySettings,
    ZoneSettings,
    EffectSettings,
    PlanSettings,
    PriceSettings,
    ScenarioSettings,
    FilingSettings,
    StatisticsSettings,
    MajorEventSettings,
    CoverageSettings,
    AnalysisSettings,
    WeatherSettings,
    SnapshotSettings,
    ExtractSettings,
):
    """The file itself"""

    format_version: int = Field(FORMAT_VERSION, ge=1, description="The version of the settings format.")
    synthetic: bool = Field(False, description="Marks the data as synthetic, in the summary and the report.")

    @model_validator(mode="before")
    @classmethod
    def _not_newer(cls, given: Any) -> Any:
        """Comes first, since the keys of a newer release would otherwise be reported as typing mistakes."""
        version = str(given.get("format_version")) if isinstance(given, dict) else ""
        if version.isdecimal() and int(version) > FORMAT_VERSION:
            raise ValueError(
                f"these settings have format_version {version}, from a newer release; this one reads up to "
                f"{FORMAT_VERSION}. Upgrade grid-resilience."
            )
        return given

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        for setting in self.relations:
            if getattr(self, files := setting.removesuffix("_relation")):
                raise ValueError(f"{files} and {setting} are both set. Keep one.")
        if self.has_snapshots and (self.outages or self.outages_relation):
            raise ValueError("outages and snapshots are both set, and would count the same customers twice. Keep one.")
        return self

    @model_validator(mode="after")
    def _has_its_plan(self) -> Self:
        for scenario in self.scenarios:
            if scenario.with_plan and not (self.projects or self.projects_relation):
                raise ValueError(f'the scenario "{scenario.name}" has with_plan, but there is no plan. Set projects.')
        return self

    @model_validator(mode="after")
    def _defaults_of_the_method(self) -> Self:
        of_study = (
            {"rate_fit": "study", "rounding": "study", "repeats": STUDY_REPEATS} if self.method == "study" else {}
        )
        absent = {name: value for name, value in of_study.items() if name not in self.model_fields_set}
        scenarios = [scenario.under(self.method) for scenario in self.scenarios]
        return self.with_defaults(scenarios=scenarios, **absent)

    @property
    def relations(self) -> dict[str, str]:
        """Each setting that names a table in place of files, with that name."""
        return {setting: name for setting, name in self if setting.endswith("_relation") and name}

    @property
    def to_choose(self) -> list[str]:
        """The settings that are left to the record. Until it has chosen, their attributes hold the studies' values."""
        return [] if self.method == "study" else [name for name in CHOSEN_SETTINGS if name not in self.model_fields_set]

    def as_given(self) -> dict[str, Any]:
        """Every setting as JSON has it, but for those still to be chosen. Validating it gives these settings again."""
        return self.model_dump(mode="json", exclude=set(self.to_choose))

    def with_choices(self, choices: Any) -> Self:
        """These settings with nothing left to choose. `choices` is the relation `int_gridres__choices`."""
        values = {name: self.__dict__[name] for name in CHOSEN_SETTINGS}
        for name, text in choices.select("setting, value").fetchall():
            if name in LINK_LIMITS:
                values[name] = None if text == "none" else float(text)
            else:
                values[name] = json.loads(text, parse_int=float) if name == "forecast_wind_ms" else text
        return self.model_copy(update=values)

    @classmethod
    def from_relation(cls, relation: Any) -> Self:
        """The settings that `inp_gridres__settings` holds."""
        return cls.model_validate_json(relation.select("settings_json").fetchall()[0][0])
