"""Settings for rerunning history."""

from collections import Counter
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, field_validator, model_validator

from grid_resilience.settings.base import Group, Texts

MAX_SCENARIOS = 500
STUDY_REPEATS = 2000

# Every outage carries these, so a filter on one of them needs nothing more from the extract.
STANDARD_COLUMNS = ("area", "station", "cause", "circuit", "customer_class", "event_id")


LEVERS = (
    "harden_percent", "harden_mph", "fewer_customers_percent", "shorter_percent", "earlier_hours", "faster_factor",
    "wind_increase_mph", "storm_frequency_factor",
)  # fmt: skip


class Target(Group):
    """Stands in for a number, which is then solved for."""

    cut: Literal[
        "outage_hours",
        "customer_hours",
        "event_duration_hours",
        "restore_duration_hours",
        "time_to_first_restore_hours",
    ] = Field(description="The metric whose mean is to fall.")
    by_percent: float = Field(gt=0, le=100, description="By how much.")
    size_class: Literal["small", "medium", "large", "all"] = Field("all", description="Among which events.")


def _shape(value: Any) -> str:
    return "[list]" if isinstance(value, list | tuple) else "[one]"


def _shape_or_target(value: Any) -> str:
    return "[target]" if isinstance(value, dict | Target) else _shape(value)


# The shape picks the one branch to validate, so that a mistake gets one message and not one for each branch.
_One = Annotated[float, Tag("[one]")]
_List = Annotated[list[float], Tag("[list]")]
Numbers = Annotated[_One | _List, Discriminator(_shape)]
NumbersOrTarget = Annotated[_One | _List | Annotated[Target, Tag("[target]")], Discriminator(_shape_or_target)]

_LIMITS = {
    "harden_percent": (0, 100),
    "harden_mph": (0, 200),
    "fewer_customers_percent": (0, 100),
    "shorter_percent": (0, 100),
    "earlier_hours": (0, 100_000),
    "faster_factor": (0, 1),
    "wind_increase_mph": (0, 200),
    "storm_frequency_factor": (0.01, 100),
    "cost": (0, 1e15),
    "annual_cost": (0, 1e15),
}


class Scenario(Group):
    """One change to history. A list of values in place of a number makes a sweep."""

    name: str = Field(min_length=1, max_length=200, description="Names the scenario in every table.")
    harden_percent: Numbers | None = Field(None, description="Share of outages that would not have happened.")
    harden_mph: Numbers | None = Field(None, description="How much more wind the grid would have withstood.")
    wind_only: bool = Field(
        False,
        description="Hardening and stronger wind leave calm-weather outages as they were. By default true for mph.",
    )
    fewer_customers_percent: Numbers | None = Field(
        None, description="Share of each outage's customers who are spared."
    )
    shorter_percent: Numbers | None = Field(None, description="Share of each outage's duration that is saved.")
    earlier_hours: NumbersOrTarget | None = Field(None, description="Every restore comes this much earlier.")
    faster_factor: NumbersOrTarget | None = Field(
        None, description="Multiplies the time from an event's first restore to each later one."
    )
    wind_increase_mph: Numbers | None = Field(None, description="How much stronger every wind would have been.")
    storm_frequency_factor: Numbers | None = Field(None, description="Multiplies the number of storms a year.")
    with_plan: bool = Field(False, description="Lays storm_frequency_factor over the chosen plan.")
    where: dict[str, Texts] = Field({}, description="Touch only the outages with these values in these columns.")
    cost: Numbers | None = Field(None, description="Money spent at the start.")
    annual_cost: Numbers | None = Field(None, description="Money spent in each year of the lifetime.")
    lifetime_years: float | None = Field(None, gt=0, le=200, description="How long the benefits last.")

    @field_validator(*_LIMITS)
    @classmethod
    def _within_limits(cls, value: Any, info: Any) -> Any:
        low, high = _LIMITS[info.field_name]
        numbers = value if isinstance(value, list) else [value]
        if not 1 <= len(numbers) <= MAX_SCENARIOS:
            raise ValueError(f"a sweep takes 1 to {MAX_SCENARIOS} values.")
        for number in numbers:
            if isinstance(number, float) and not low <= number <= high:
                raise ValueError(f"{number:g} is out of range. Give a number from {low:g} to {high:g}.")
        return value

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if fault := self._lever_fault() or self._sweep_fault() or self._filter_or_cost_fault():
            raise ValueError(f'the scenario "{self.name}" {fault}')
        return self

    def under(self, method: str) -> Self:
        """With the method's `wind_only`, unless that is given. Ours is true for mph, and false for a percentage."""
        if "wind_only" in self.model_fields_set:
            return self
        is_in_mph = self.changes_outages and self.harden_percent is None
        return self.model_copy().with_defaults(wind_only=is_in_mph and method != "study")

    def keeps_storms(self, is_study: bool) -> bool:
        """Whether it is an investment, to be compared with no investment at its own frequency of storms."""
        if self.storm_frequency_factor is None or self.wind_increase_mph:
            return False
        others = set(LEVERS) - {"storm_frequency_factor"}
        return self.with_plan or (not is_study and any(getattr(self, lever) is not None for lever in others))

    def _lever_fault(self) -> str | None:
        given = [key for key in (*LEVERS, "cost", "annual_cost", "lifetime_years") if getattr(self, key) is not None]
        if self.with_plan and given != ["storm_frequency_factor"]:
            return "has with_plan, which takes storm_frequency_factor and no other lever, cost or lifetime."
        if all(getattr(self, lever) is None for lever in LEVERS):
            return f"changes nothing. Give it one of {', '.join(LEVERS)}."
        if self.harden_percent is not None and self.harden_mph is not None:
            return "has both harden_percent and harden_mph, which say the same thing. Keep one."
        if self.wind_only and not self.changes_outages:
            return "has wind_only, which needs harden_percent, harden_mph or wind_increase_mph. Add one, or remove it."
        if isinstance(self.earlier_hours, Target) and isinstance(self.faster_factor, Target):
            return "has two targets. Give earlier_hours or faster_factor as a number."
        return None

    def _sweep_fault(self) -> str | None:
        swept = self._lists(LEVERS)
        if len(swept) > 1:
            return f"sweeps {' and '.join(swept)}. Sweep one, and write a scenario for each value of the other."
        for name, values in self._lists(("cost", "annual_cost")).items():
            if [len(values)] != [len(steps) for steps in swept.values()]:
                return f"has a list for {name}. Give one number, or one for each value of its sweep."
        return None

    def _filter_or_cost_fault(self) -> str | None:
        for column, values in self.where.items():
            if not values:
                return f"lists no values for {column} under where. List some, or remove it."
        if self.where and all(getattr(self, lever) is None for lever in LEVERS if lever != "storm_frequency_factor"):
            return "has where, which storm_frequency_factor does not heed. Remove where."
        if self.cost is not None and self.lifetime_years is None:
            return "has a cost but no lifetime_years, over which to count its benefits. Add that."
        return None

    def _lists(self, names: tuple[str, ...]) -> dict[str, list[float]]:
        return {name: values for name in names if isinstance(values := getattr(self, name), list)}

    @property
    def changes_outages(self) -> bool:
        return any(value is not None for value in (self.harden_percent, self.harden_mph, self.wind_increase_mph))

    @property
    def needs_single_outages(self) -> bool:
        """The other levers only scale what happened, which they can do to an event as a whole."""
        levers = set(LEVERS) - {"shorter_percent", "storm_frequency_factor"}
        return any(getattr(self, lever) is not None for lever in levers)

    def steps(self) -> list["Step"]:
        """The scenario itself, or one scenario for each value of its sweep."""
        lists = self._lists(tuple(_LIMITS))
        if not lists:
            return [Step(self)]
        [(lever, values)] = self._lists(LEVERS).items()
        steps = []
        for index, value in enumerate(values):
            single = {name: numbers[index] for name, numbers in lists.items()} | {"name": f"{self.name}_{value:.12g}"}
            steps.append(Step(self.model_copy(update=single), self.name, lever, value))
        return steps


class Step(NamedTuple):
    """A scenario with no lists left in it, and its place in a sweep."""

    scenario: Scenario
    sweep: str | None = None
    sweep_setting: str | None = None
    sweep_value: float | None = None


_TEN_PERCENT_OF_LARGE = Target(cut="outage_hours", by_percent=10, size_class="large")
DEFAULT_SCENARIOS = [
    Scenario(name="harden_10_percent", harden_percent=10),
    Scenario(name="harden_2_mph", harden_mph=2, wind_only=True),
    Scenario(name="earlier_1_hour", earlier_hours=1),
    Scenario(name="shorter_10_percent", shorter_percent=10),
    Scenario(name="earlier_to_target", earlier_hours=_TEN_PERCENT_OF_LARGE),
    Scenario(name="windier_1_mph", wind_increase_mph=1, wind_only=True),
]


def _list_of_maps(value: Any) -> Any:
    if not isinstance(value, list | tuple) or not all(isinstance(item, dict | Scenario) for item in value):
        raise ValueError("write a list with one line for each scenario, such as `- {name: poles, harden_percent: 10}`.")
    return value


class ScenarioSettings(Group):
    """Scenarios"""

    scenarios: Annotated[list[Scenario], BeforeValidator(_list_of_maps)] = Field(
        DEFAULT_SCENARIOS,
        description="The changes to rerun history with; see scenarios.md. By default six examples; `[]` runs none.",
    )
    repeats: int | None = Field(
        None,
        ge=2,
        le=100_000,
        description="Random repeats of each hardening rerun. By default 2,000, and fewer in an area of over 50,000 "
        "outages. Raised up to tenfold until the margin is within 1%.",
    )
    rounding: Literal["study", "unbiased"] = Field("unbiased", description="How the outages to keep are rounded.")
    discount_rate: float = Field(0.07, ge=0, lt=1, description="Yearly rate for present values.")

    @field_validator("scenarios")
    @classmethod
    def _few_and_distinct(cls, scenarios: list[Scenario]) -> list[Scenario]:
        names: Counter[str] = Counter()
        for scenario in scenarios:
            names.update(step.scenario.name for step in scenario.steps())
            if names.total() > MAX_SCENARIOS:
                raise ValueError(f"there are over {MAX_SCENARIOS}, counting each value of a sweep. Run fewer at once.")
        names.update(scenario.name for scenario in scenarios if scenario.steps()[0].sweep)
        if repeated := [name for name, count in names.items() if count > 1]:
            raise ValueError(f'"{repeated[0]}" names two scenarios or values of a sweep. Rename or remove one.')
        return scenarios

    @property
    def scenario_steps(self) -> list[Step]:
        return [step for scenario in self.scenarios for step in scenario.steps()]
