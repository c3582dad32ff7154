"""Settings for what an interruption costs."""

from typing import Annotated, Any, Self

from pydantic import (
    Field,
    NonNegativeFloat,
    PositiveFloat,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    field_validator,
    model_validator,
)

from grid_resilience.settings.base import FilePath, Group, relation_field

LBNL_2015 = "lbnl_2015"

# The US consumer price index for all urban consumers: the Bureau of Labor Statistics' annual averages.
CONSUMER_PRICES = {
    2013: 232.957, 2014: 236.736, 2015: 237.017, 2016: 240.007, 2017: 245.120, 2018: 251.107, 2019: 255.657,
    2020: 258.811, 2021: 270.970, 2022: 292.655, 2023: 304.702, 2024: 313.689, 2025: 321.943,
}  # fmt: skip
# More than the index has moved in any year since the Second World War.
_MOST_INFLATION = 0.2


def _name_or_path(value: Any, as_path: ValidatorFunctionWrapHandler) -> Any:
    return LBNL_2015 if str(value).strip().lower() == LBNL_2015 else as_path(value)


class PriceSettings(Group):
    """Prices"""

    interruption_costs: Annotated[FilePath, WrapValidator(_name_or_path)] | None = Field(
        None,
        description="A table of `customer_class`, `duration_hours` and `cost_per_customer`, or `lbnl_2015`. It prices "
        "benefits in place of the cost of a customer hour.",
    )
    interruption_costs_relation: str | None = relation_field("interruption_costs")
    customer_mix: dict[str, NonNegativeFloat] = Field(
        {},
        description="A map from each class of `interruption_costs` to its share, percent or number of the customers. "
        "It prices the outages that have none of those classes.",
    )
    price_year: int | None = Field(
        None,
        ge=1900,
        le=2200,
        description="The year whose money all prices and costs are in. `lbnl_2015` is converted to it, from 2013.",
    )
    price_index: dict[Annotated[int, Field(ge=1900, le=2200)], PositiveFloat] = Field(
        {},
        description="A map from year to the US consumer price index (CPI-U, 1982-84 = 100), for a `price_year` that "
        "we do not carry, such as the current one.",
    )
    restoration_cost_per_outage: NonNegativeFloat | None = Field(
        None, description="What the utility spends to restore one outage. It is shown apart from customers' benefits."
    )

    @field_validator("price_index")
    @classmethod
    def _on_the_same_base(cls, given: dict[int, float]) -> dict[int, float]:
        for year, index in given.items():
            nearest = min(max(year, min(CONSUMER_PRICES)), max(CONSUMER_PRICES))
            most = (1 + _MOST_INFLATION) ** max(abs(year - nearest), 1)
            if not 1 / most < index / CONSUMER_PRICES[nearest] < most:
                raise ValueError(
                    f"{index:g} for {year} is too far from {CONSUMER_PRICES[nearest]} for {nearest}. Give the level "
                    "of CPI-U on its base of 1982-84 = 100, not a rate or a factor."
                )
        return given

    @model_validator(mode="after")
    def _prices_fit_together(self) -> Self:
        if self.customer_mix and not (self.interruption_costs or self.interruption_costs_relation):
            raise ValueError("customer_mix weighs the classes of interruption_costs. Set that, or remove customer_mix.")
        if self.customer_mix and not any(self.customer_mix.values()):
            raise ValueError("every share of customer_mix is 0. Give each class its share of the customers.")
        if self.interruption_costs == LBNL_2015 and self.price_year and self.price_year not in self.consumer_prices:
            raise ValueError(
                f"lbnl_2015 can be converted to a price_year from {min(CONSUMER_PRICES)} to {max(CONSUMER_PRICES)}. "
                f"For {self.price_year}, add price_index: {{{self.price_year}: INDEX}}, with the US consumer price "
                "index (CPI-U) of that year or of its latest month."
            )
        return self

    @property
    def consumer_prices(self) -> dict[int, float]:
        return CONSUMER_PRICES | self.price_index

    @property
    def interruption_costs_file(self) -> str | None:
        return None if self.interruption_costs == LBNL_2015 else self.interruption_costs
