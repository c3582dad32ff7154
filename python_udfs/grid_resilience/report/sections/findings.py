"""The findings in plain sentences, and the warnings that change how to read them."""

import re
from collections.abc import Iterator
from datetime import UTC, timedelta
from zoneinfo import ZoneInfo

from grid_resilience.report import charts
from grid_resilience.report.blocks import Block, Chart, KeyFigures, Points, Section, Text
from grid_resilience.report.marts import Marts, Row
from grid_resilience.report.sections import checks, economics, reliability, risk, sizes, storms, wind
from grid_resilience.report.wording import count, counted, day, fixed, number, sentence, share, words

# A message's list of files and lines, which is for whoever mends the data.
WHERE_TO_LOOK = re.compile(r": [^:]*?, line \d.*", re.DOTALL)


def build(marts: Marts) -> Iterator[Block]:
    results = checks.results(marts)
    if failures := [check for check in results if check["status"] == "fail"]:
        yield Text("The data failed these checks: do not rely on the findings", "heading")
        yield Points([(f"{words(check['check_name'])}.", check["message"]) for check in failures], "warnings")
    yield KeyFigures(list(_key_figures(marts)))
    yield Points([(lead, text) for lead, text in _findings(marts) if text])
    warnings = [
        ("In the data:", sentence(WHERE_TO_LOOK.sub("", check["message"])))
        for check in sorted(results, key=lambda check: -(check["rows_affected"] or 0))
        if check["status"] == "warn"
    ]
    if cautions := [*_cautions(marts), *warnings]:
        yield Text("Read the findings with this in mind", "heading")
        yield Points(cautions, "warnings")
    if warnings:
        yield Text("The section Data quality has each warning in full.", "note")
    yield from _monthly_chart(marts)


def period(marts: Marts) -> str:
    clock = ZoneInfo(marts.settings["timezone"] or "UTC")
    first, last = (marts.areas[0][name].replace(tzinfo=UTC) for name in ("period_start_at", "period_end_at"))
    # A period that ends at midnight ends with the day before.
    last = max(last - timedelta(seconds=1), first)
    return f"{day(first.astimezone(clock))} to {day(last.astimezone(clock))}"


def _key_figures(marts: Marts) -> Iterator[tuple[str, str]]:
    classes = sizes.by_class(marts, None)
    outages, large = sum(charts.column(classes, "outages")), classes[-1]
    yield count(outages), "unplanned outage" + "s" * (outages != 1)
    if marts.has_customers:
        hours = marts.first("select sum(customer_hours) as hours from events")["hours"]
        yield number(hours), "customer hours without power"
    if large["size_class"] == "large" and large["share_of_customer_hours"] is not None:
        yield share(large["share_of_customer_hours"]), "of those hours came in large events"
    if last := reliability.latest(marts):
        when = f"{'part of ' * last['is_part_year']}{last['year']}"
        yield f"{fixed(last['saidi_minutes'], 1)} min", f"without power for the average customer in {when}"


def _findings(marts: Marts) -> Iterator[tuple[str, str]]:
    """Wind and risk are not added up over areas, so the first area of the menu speaks for itself."""
    area, several = marts.areas[0], len(marts.areas) > 1
    [worst] = storms.worst(marts, None, 1)

    def here(text: str, place: str = "") -> str:
        place = place or f"In the area {area['label']}" * several
        return f"{place}, {text[0].lower()}{text[1:]}" if place and text else text

    yield "Events", sizes.finding(marts)
    if storm := _worst_storm(marts):
        yield "The worst storm", _describe_storm(storm)
    else:
        yield "The worst event", storms.describe(worst) + f" It was in the area {worst['area']}." * several
    yield "Reliability", reliability.finding(marts)
    yield "Wind", here(wind.finding(marts, area), f"Near station {area['station']}" * wind.by_station(marts))
    yield "Risk", here(risk.finding(marts, area))
    yield "Investment", economics.finding(marts)


def _worst_storm(marts: Marts) -> Row:
    """Empty where no day stands out, and in a warehouse from before there were major events."""
    return marts.first("from major_events where worst_rank = 1") if marts.has("major_events") else {}


def _describe_storm(storm: Row) -> str:
    days = " to ".join(dict.fromkeys(day(storm[end]) for end in ("first_date", "last_date")))
    facts = [counted(storm["outages"], "outage")] if storm["outages"] else []
    if storm["customer_hours"]:
        facts.append(f"{number(storm['customer_hours'])} customer hours without power")
    name = f"{storm['name']}, " if storm["name"] else "that "
    peak = f" At its peak, {counted(out, 'customer')} had no power." if (out := storm["peak_customers_out"]) else ""
    return f"Across the whole utility, the worst major event was {name}of {days}, with {' and '.join(facts)}.{peak}"


def _monthly_chart(marts: Marts) -> Iterator[Chart]:
    unit = "customer" if marts.has_customers else "outage"
    months = marts.rows(
        f"""
        select
            strftime(started_at_local, '%Y-%m') as month,
            sum({unit}_hours) filter (size_class = 'large') as large,
            sum({unit}_hours) filter (size_class != 'large') as other
        from events
        group by month
        order by month
        """
    )
    if len(months) > 2:
        yield Chart(
            f"{unit.capitalize()} hours, month by month",
            [
                charts.bars(months, "month", "other", "Other events", charts.BLUE._replace(color=charts.PALE_BLUE)),
                charts.bars(months, "month", "large", "Large events", charts.BLUE),
            ],
            charts.axes(
                charts.axis("Month in which the event began", type="date", hoverformat="%B %Y"),
                charts.axis(f"{unit.capitalize()} hours"),
                barmode="stack",
                bargap=0.3,
            ),
            shape="strip",
        )


def _cautions(marts: Marts) -> Iterator[tuple[str, str]]:
    if not marts.has_customers:
        yield "No customer counts.", "The extract has none, so there are no customer hours, costs or yearly indices."
    elif risk.finding(marts, marts.areas[0]):
        yield "The cost of an outage.", risk.cost_basis(marts)
    if rival := storms.outranking(marts, storms.worst(marts, None, 1)[0], None):
        yield "A small event that weighs much.", rival
    knows_served = marts.settings["customers_served"] or marts.settings.get("customers_served_relation")
    if marts.has_customers and not knows_served:
        yield "No number of customers.", "Without the setting customers_served there are no results per customer."
    if economics.finding(marts):
        yield (
            "Assumed effects.",
            "What an investment does to outages is an assumption from the settings, not a finding.",
        )


SECTION = Section(
    "Findings",
    "",
    build,
    {
        "Event": "A run of outages that overlap in time: a storm, or a single fault on a quiet day.",
        "Major event": "A run of days on which outages across the whole utility stood far above the usual.",
        "Customer hours": "Customers without power, times the hours that they were without it.",
        "Major event day": "A day so bad that the industry's standard, IEEE 1366, reports it apart.",
        "95% interval": "The range that chance alone leaves open, given the length of the record.",
    },
)
