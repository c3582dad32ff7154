"""Settings for storm records, weather zones and forecasts."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from grid_resilience.settings.base import FilePaths, Group, Texts, as_list, relation_field

MAX_FORECASTS = 100

Speeds = Annotated[list[Annotated[float, Field(ge=0, le=350)]], BeforeValidator(as_list)]
Depths = Annotated[list[Annotated[float, Field(ge=0, le=100)]], BeforeValidator(as_list)]


class ZoneSettings(Group):
    """Storms, zones and forecasts"""

    storms: FilePaths = Field([], description="Files, folders or globs of NOAA Storm Events records.")
    storms_relation: str | None = relation_field("storms")
    storm_places: Texts = Field(
        [],
        description="The territory's counties and forecast zones, such as `Polk` or `Polk, Iowa`. They say which "
        "storm records with no coordinates count. By default, those in which the records with coordinates lie.",
    )
    storm_classes: dict[str, Literal["wind", "precipitation", "other"]] = Field(
        {}, description="The class of each type of storm record, on top of the seed `gridres_storm_classes`."
    )
    storm_window_hours: float = Field(
        3, ge=0, le=168, description="A storm record's time window is widened by this much each way."
    )
    storm_percentile: float = Field(
        95,
        ge=50,
        lt=100,
        description="With no storm records, a storm is a run of days above this percentile of a station's days.",
    )
    forecast_wind_ms: Speeds = Field(
        [35], max_length=MAX_FORECASTS, description="Sustained wind speeds to forecast for, in m/s."
    )
    forecast_wind_mph: Speeds = Field([], max_length=MAX_FORECASTS, description="More speeds to forecast for, in mph.")
    forecast_precipitation_in: Depths = Field(
        [2.5],
        max_length=MAX_FORECASTS,
        description="Storm totals of precipitation to forecast for, in inches of water.",
    )
    forecast_fit: Literal["poisson", "study"] = Field(
        "poisson",
        description="The fragility fit behind forecasts. `study` is least squares, which the worst storms rule.",
    )
    density_cell_km: float | None = Field(
        None,
        ge=0.01,
        le=1000,
        description="The side of a cell of `outage_density`. By default about a hundredth of the territory's width.",
    )
