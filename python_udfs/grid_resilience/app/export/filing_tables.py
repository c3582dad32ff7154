"""Which rows and columns of which marts go into the workbook for a filing, under what headings."""

from typing import NamedTuple

WHOLE, TENTHS, HUNDREDTHS, THOUSANDTHS = "#,##0", "#,##0.0", "#,##0.00", "0.000"
PLAIN, WORDS = "General", "words"


class Column(NamedTuple):
    name: str
    heading: str
    number_format: str = PLAIN  # WORDS marks one of our own labels, shown without its underscores


class Table(NamedTuple):
    title: str
    summary: str
    mart: str
    columns: list[Column]
    order: str
    where: str = "true"
    if_empty: str = "The warehouse has no such rows."


_YEAR = [Column("year", "Year"), Column("is_part_year", "Part year")]
_DAYS = Column("includes_major_event_days", "With major event days")
_SERVED = Column("customers_served", "Customers served", WHOLE)
_INDICES = [
    Column("saidi_minutes", "SAIDI (minutes)", TENTHS),
    Column("saifi", "SAIFI", THOUSANDTHS),
    Column("caidi_minutes", "CAIDI (minutes)", TENTHS),
]
_ALL_INDICES = [*_INDICES, Column("asai", "ASAI", "0.0000%"), Column("maifi", "MAIFI", THOUSANDTHS)]
_OWN = [
    Column("own_saidi_minutes", "Own SAIDI (minutes)", TENTHS),
    Column("own_saifi", "Own SAIFI", THOUSANDTHS),
    Column("circuit_customers_served", "Its customers", WHOLE),
    Column("interruptions", "Interruptions", WHOLE),
    Column("customer_minutes", "Customer minutes", WHOLE),
]
_COSTS = [Column("cost", "Cost", WHOLE), Column("annual_cost", "Cost a year", WHOLE)]
_WHOLE_UTILITY = "area = 'all'"
_BY_YEAR = "includes_major_event_days desc, year"
_NO_PROJECTS = "The setting projects is not given."


def _with_range(name: str, heading: str, number_format: str) -> list[Column]:
    ends = [Column(f"{name}_{end}", f"{heading}, {end}", number_format) for end in ("low", "high")]
    return [Column(name, heading, number_format), *ends]


_BENEFITS = [
    *_with_range("expected_customer_hours_avoided_per_year", "Customer hours avoided a year", WHOLE),
    Column("historic_customer_hours_avoided_per_year", "Hours avoided a year on the record alone", WHOLE),
    *_with_range("benefit_cost_ratio", "Benefit / cost", HUNDREDTHS),
    Column("net_present_value", "Net present value", WHOLE),
]

TABLES = [
    Table(
        "Reliability",
        "The whole utility's IEEE 1366 indices, from unplanned interruptions.",
        "reliability",
        [
            *_YEAR,
            _DAYS,
            *_ALL_INDICES,
            Column("major_event_days", "Major event days", WHOLE),
            Column("t_med_minutes", "T_MED (minutes)", HUNDREDTHS),
            Column("customers_interrupted", "Customers interrupted", WHOLE),
            Column("customer_minutes", "Customer minutes", WHOLE),
            _SERVED,
        ],
        _BY_YEAR,
        _WHOLE_UTILITY,
    ),
    Table(
        "By month",
        "The whole utility's indices for each month.",
        "monthly_reliability",
        [Column("month", "Month", "yyyy-mm"), Column("is_part_month", "Part month"), _DAYS, *_ALL_INDICES],
        "includes_major_event_days desc, month",
        _WHOLE_UTILITY,
    ),
    Table(
        "By area",
        "Each area's indices. Where the customers served are the whole utility's, they are its contribution.",
        "reliability",
        [
            Column("area", "Area"),
            *_YEAR,
            _DAYS,
            *_ALL_INDICES,
            _SERVED,
            Column("customers_are_utility_wide", "Those are the whole utility's"),
        ],
        f"area, {_BY_YEAR}",
        "area != 'all'",
        "The utility is not split into areas.",
    ),
    Table(
        "EIA-861",
        "The reliability figures of Form EIA-861. Check the form's current instructions before filing.",
        "eia_861",
        [
            *_YEAR,
            Column("figures", "Figures", WORDS),
            *_INDICES,
            Column("saidi_with_planned_minutes", "SAIDI with planned work", TENTHS),
            Column("saifi_with_planned", "SAIFI with planned work", THOUSANDTHS),
            _SERVED,
        ],
        "year, figures like '%supply', figures like 'without%'",
    ),
    Table(
        "Long interruptions",
        "Customer interruptions longer than each limit. A customer who was out twice counts twice: this is not CELID.",
        "long_interruptions",
        [
            *_YEAR,
            _DAYS,
            Column("longer_than_hours", "Longer than (hours)"),
            Column("customer_interruptions", "Customer interruptions", WHOLE),
            Column("share_percent", "Share of all (%)", HUNDREDTHS),
            Column("per_customer_served", "Per customer served", "0.0000"),
        ],
        f"{_BY_YEAR}, longer_than_hours",
        _WHOLE_UTILITY,
    ),
    Table(
        "Restoration",
        "The share of customers restored within given hours, against the targets.",
        "restoration_shares",
        [
            *_YEAR,
            Column("conditions", "Conditions", WORDS),
            Column("within_hours", "Within (hours)"),
            Column("restored_percent", "Restored (%)", HUNDREDTHS),
            Column("target_percent", "Target (%)"),
            Column("meets_target", "Target met"),
            Column("customers_restored", "Customers restored", WHOLE),
            Column("customers_interrupted", "Customers interrupted", WHOLE),
        ],
        "target_percent is null, conditions desc, within_hours, year",
        _WHOLE_UTILITY,
    ),
    Table(
        "Worst circuits",
        "Each year's worst circuits, latest year first, and how often each has been among them.",
        "worst_circuits",
        [
            *_YEAR,
            _DAYS,
            Column("worst_rank", "Rank"),
            Column("circuit", "Circuit"),
            Column("years_among_worst", "Years among the worst"),
            Column("years_in_a_row", "Years in a row"),
            *_OWN,
        ],
        "year desc, includes_major_event_days, worst_rank, circuit",
        if_empty="The data names no circuits.",
    ),
    Table(
        "Circuits",
        "The indices of each circuit that had an interruption, over its own customers.",
        "reliability_by_circuit",
        [Column("circuit", "Circuit"), *_YEAR, _DAYS, *_OWN],
        f"circuit, {_BY_YEAR}",
        f"{_WHOLE_UTILITY} and circuit_customers_served is not null",
        "The setting customers_served lists none of the data's circuits.",
    ),
    Table(
        "Major event days",
        "The days that IEEE 1366 leaves out: those with a SAIDI above T_MED.",
        "daily_reliability",
        [
            Column("local_date", "Day"),
            Column("saidi_minutes", "SAIDI (minutes)", HUNDREDTHS),
            Column("t_med_minutes", "T_MED (minutes)", HUNDREDTHS),
            Column("interruptions", "Interruptions", WHOLE),
            Column("customers_interrupted", "Customers interrupted", WHOLE),
        ],
        "local_date",
        f"{_WHOLE_UTILITY} and is_major_event_day",
        "No day is a major event day.",
    ),
    Table(
        "Storms",
        "Storms and other runs of exceptional days, worst first. Their days can differ from the major event days.",
        "major_events",
        [
            Column("first_date", "First day"),
            Column("last_date", "Last day"),
            Column("name", "Name"),
            Column("outages", "Outages", WHOLE),
            Column("peak_customers_out", "Peak customers out", WHOLE),
            Column("customer_hours", "Customer hours", WHOLE),
            *(Column(f"hours_to_{n}_percent_restored", f"Hours from peak to {n}% restored", TENTHS) for n in (50, 90)),
            *(Column(f"restored_within_{n}_hours_percent", f"Restored in {n} hours (%)", TENTHS) for n in (24, 48)),
            Column("leading_cause", "Leading cause"),
            Column("highest_wind_mph", "Highest wind (mph)", WHOLE),
        ],
        "customer_hours desc nulls last, first_date",
        if_empty="The record has no storm.",
    ),
    Table(
        "Plan",
        "The selected projects together, if each has its assumed effect. Low and high bound resampled histories.",
        "portfolio",
        [
            Column("plan_for", "Chosen for", WORDS),
            Column("budget", "Budget", WHOLE),
            Column("projects", "Projects", WHOLE),
            *_COSTS,
            Column("expected_saidi_minutes_avoided_per_year", "SAIDI avoided (minutes)", TENTHS),
            *_BENEFITS,
        ],
        "budget",
        if_empty=_NO_PROJECTS,
    ),
    Table(
        "Projects",
        "Each project alone, the selected first. Projects that overlap save less together than their sum.",
        "project_benefits",
        [
            Column("project", "Project"),
            Column("is_selected", "Selected"),
            Column("selected_in_histories_percent", "Selected in resampled histories (%)", WHOLE),
            *_COSTS,
            Column("lifetime_years", "Life (years)"),
            Column("harden_percent", "Assumed: fewer outages (%)"),
            Column("fewer_customers_percent", "Assumed: fewer customers (%)"),
            Column("shorter_percent", "Assumed: shorter (%)"),
            *_BENEFITS,
        ],
        'is_selected desc, "rank", project',
        if_empty=_NO_PROJECTS,
    ),
    Table(
        "Measured effects",
        "What completed projects changed, against the places that had none.",
        "measured_effects",
        [
            Column("programme", "Programme"),
            Column("metric", "Of", WORDS),
            *_with_range("change_percent", "Change (%)", TENTHS),
            Column("naive_change_percent", "Plain before and after (%)", TENTHS),
            Column("smallest_detectable_percent", "Smallest detectable (%)", TENTHS),
            Column("treated_units", "Places treated", WHOLE),
        ],
        "programme, metric desc",
        if_empty="The setting completed_projects is not given.",
    ),
]
