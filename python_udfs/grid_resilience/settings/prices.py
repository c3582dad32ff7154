"""Settings for what an interruption costs."""

from typing import Annotated, Any, Self

from pydantic import Field, NonNegativeFloat, ValidatorFunctionWrapHandler, WrapValidator, model_validator

from grid_resilience.settings.base import FilePath, Group, relation_field

LBNL_2015 = "lbnl_2015"

# The US consumer price index for all urban consumers: the Bureau of Labor Statistics' annual averages.
CONSUMER_PRICES = {
    2013: 232.957, 2014: 236.736, 2015: 237.017, 2016: 240.007, 2017: 245.120, 2018: 251.107, 2019: 255.657,
    2020: 258.811, 2021: 270.970, 2022: 292.655, 2023: 304.702, 2024: 313.689, 2025: 321.943,
}  # fmt: skip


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
    restoration_cost_per_outage: NonNegativeFloat | None = Field(
        None, description="What the utility spends to restore one outage. It is shown apart from customers' benefits."
    )

    @model_validator(mode="after")
    def _prices_fit_together(self) -> Self:
        if self.customer_mix and not (self.interruption_costs or self.interruption_costs_relation):
            raise ValueError("customer_mix weighs the classes of interruption_costs. Set that, or remove customer_mix.")
        if self.customer_mix and not any(self.customer_mix.values()):
            raise ValueError("every share of customer_mix is 0. Give each class its share of the customers.")
        if self.interruption_costs == LBNL_2015 and self.price_year and self.price_year not in CONSUMER_PRICES:
            raise ValueError(
                f"lbnl_2015 can be converted to a price_year from {min(CONSUMER_PRICES)} to {max(CONSUMER_PRICES)}. "
                f"Choose one of those, or give interruption_costs a table in the money of {self.price_year}."
            )
        return self

    @property
    def interruption_costs_file(self) -> str | None:
        return None if self.interruption_costs == LBNL_2015 else self.interruption_costs
