"""Settings for reading weather files."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from grid_resilience.settings.base import FilePath, FilePaths, Group, TimeZone, as_list, relation_field
from grid_resilience.settings.weather_columns import WeatherColumns


class WeatherSettings(Group):
    """Weather"""

    weather: FilePaths = Field([], description="Files, folders or globs of weather records, in any mix of formats.")
    weather_relation: str | None = relation_field("weather")
    weather_columns: Annotated[list[WeatherColumns], BeforeValidator(as_list)] = Field(
        [],
        description="For weather in no known format: the header of each column, under a name that gives its unit, as "
        "in `{station: Site, time: Observed, wind_kmh: Speed}`. Or a list of such maps.",
    )
    stations: FilePath | None = Field(
        None,
        description="A CSV of `station`, `latitude`, `longitude` and optionally `name` and `timezone`, "
        "for weather files that lack them.",
    )
    stations_relation: str | None = relation_field("stations")
    weather_timezone: TimeZone | None = Field(
        None,
        description="The clock of weather files that do not reveal theirs: a plain table or one read by "
        "`weather_columns` (otherwise `timezone`), or an Iowa Mesonet download without METAR texts (otherwise UTC).",
    )
    weather_units: Literal["standard", "metric", "tenths"] | None = Field(
        None,
        description="The units of NOAA daily summaries and LCD files that do not reveal theirs: `standard` (mph, "
        "inches), `metric` (m/s, mm) or `tenths` (GHCN-Daily's own).",
    )
