"""Settings for fits, risk and reliability indices."""

from typing import Literal

from pydantic import Field, PositiveFloat

from grid_resilience.settings.base import Group


class StatisticsSettings(Group):
    """Fits, risk and indices"""

    rate_fit: Literal["study", "poisson"] = Field(
        "poisson", description="The fit that converts mph to percent without `wind_only`. `study` is least squares."
    )
    c_large: float | None = Field(
        None, gt=0, description="The cost per customer from which an event is large. By default its 90th percentile."
    )
    first_test_year: int | None = Field(
        None,
        ge=1900,
        le=2200,
        description="Backtests fit on the years before this one and predict the rest. By default about the last third.",
    )
    t_med_minutes: dict[int, PositiveFloat] = Field(
        {}, description="A map from year to the major event day threshold as filed. Other years' are computed."
    )
    seed: int = Field(0, ge=0, lt=2**63, description="Seeds every random draw.")
