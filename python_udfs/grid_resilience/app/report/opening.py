"""The opening page: a commissioner's questions, each answered in plain words and with how sure the answer is.

It quotes no note of the marts, since those name settings and columns.
"""

from collections.abc import Iterable
from typing import NamedTuple

from grid_resilience.app.report.marts import Marts, Row
from grid_resilience.app.report.wording import (
    change,
    count,
    counted,
    days,
    duration,
    listed,
    money,
    number,
    percent,
    span,
)

HOURS = "customer_hours_avoided_per_year"
NAMED = 3
_IMPROVING = "Is it improving, once the weather is taken out?"
_ASSUMED = "How far the work cuts outages is an assumption, not a finding."
TRENDS = {
    "saidi_minutes": "time without power",
    "saifi": "the number of power cuts",
    "outages": "the number of outages",
}


class Answer(NamedTuple):
    question: str
    section: str  # where the details are
    verdict: str
    detail: str
    certainty: str
    figure: tuple[str, str] | None = None  # a large number for the top of the page, and what it counts


def answers(marts: Marts) -> list[Answer]:
    found = (ask(marts) for ask in (_reliability, _trend, _storms, _funding, _past_work))
    return [answer for answer in found if answer]


def cautions(marts: Marts) -> list[str]:
    """What bears on every answer."""
    warnings = sum(check["status"] == "warn" for check in marts.checks)
    texts = [
        marts.has_snapshots
        and "The data counts the customers out from time to time, and has no single outages. It may include planned "
        "work, and lack utilities that publish no count. The number of power cuts and their causes cannot be told.",
        not marts.rows("from events where customer_hours is not null limit 1")
        and not marts.has_snapshots
        and "The records do not say how many customers lost power, so there are no figures for customers.",
        marts.finding("short_record"),
        marts.finding("uncovered_time"),
        *(row["sentence"] for row in marts.rows("from findings where code like 'filing%' order by code, subject")),
        *_open_records(marts),
        warnings and f"The checks on the data gave {counted(warnings, 'warning')}, listed in the appendix.",
    ]
    return [text for text in texts if isinstance(text, str)]


def _open_records(marts: Marts) -> list[str]:
    """The headlines that rest on records open for weeks: the latest years, and the best investments."""
    found = marts.rows(
        f"""
        select sentence from findings left join investments on subject = scenario
        where code like '%rests_on_open_records'
        qualify row_number() over (partition by code order by place, subject desc) <= {NAMED}
        order by code desc, place, subject desc
        """
    )
    return [row["sentence"] for row in found]


def failures(marts: Marts) -> list[str]:
    return [check["check_name"].replace("_", " ") for check in marts.checks if check["status"] == "fail"]


def _joined(sentences: Iterable[object]) -> str:
    """Leaves out whatever is not a sentence: the conditions that did not hold."""
    return " ".join(text for text in sentences if text and isinstance(text, str))


def _reliability(marts: Marts) -> Answer | None:
    years = marts.rows(
        """
        select every_day.*, ordinary.saidi_minutes as ordinary_minutes
        from reliability as every_day join reliability as ordinary using (area, year)
        where area = 'all' and every_day.includes_major_event_days and not ordinary.includes_major_event_days
            and every_day.saidi_minutes is not null
        order by every_day.is_part_year desc, year
        """
    )
    if not years:
        return _reliability_in_all(marts)
    last, whole = years[-1], [row for row in years if not (row["is_part_year"] or row["is_thin_year"])]
    when = f"{'the recorded part of ' * last['is_part_year']}{last['year']}"
    minutes = number(last["saidi_minutes"])
    times = "" if last["saifi"] is None else f"lost power {number(last['saifi'], 2)} times, and "
    best, worst = (pick(whole or years, key=lambda row: row["saidi_minutes"]) for pick in (min, max))
    detail = [
        last["major_event_days"]
        and f"Without its {counted(last['major_event_days'], 'major event day')}, which the industry reports apart, "
        f"that is {number(last['ordinary_minutes'])} minutes.",
        best is not worst
        and whole
        and f"Whole years ran from {number(best['saidi_minutes'])} minutes in {best['year']} to "
        f"{number(worst['saidi_minutes'])} in {worst['year']}.",
    ]
    return Answer(
        "How reliable is the power?",
        "reliability",
        f"In {when} the average customer {times}was without power for {minutes} minutes.",
        _joined(detail),
        _joined(["Counted from the records, and as good as they are.", *_sensitive_years(marts, last, best, worst)]),
        (f"{minutes} minutes", f"without power for the average customer in {when}"),
    )


def _sensitive_years(marts: Marts, *quoted: Row) -> Iterable[str]:
    causes = {
        "without_long_records": "a few records that stayed open for over a week: without them, it is",
        "without_worst_major_event": "the worst storm: without that, it is",
    }
    moved = marts.rows(
        f"""
        from sensitivity
        where area = 'all' and figure = 'saidi_minutes' and is_sensitive
            and year in ({", ".join(str(row["year"]) for row in quoted)})
            and year::varchar not in (select subject from findings where code = 'saidi_rests_on_open_records')
        qualify row_number() over (partition by year order by abs(change_percent) desc nulls last, variation) = 1
        order by year desc
        """
    )
    for row in moved:
        cause = causes.get(row["variation"], "how outages are counted: done another way, it is")
        yield f"The figure for {row['year']} is sensitive to {cause} {number(row['value'])} minutes."


def _reliability_in_all(marts: Marts) -> Answer | None:
    """Where the number of customers is not known."""
    hours = marts.first("select sum(customer_hours) as hours from events")["hours"]
    if not hours:
        return None
    return Answer(
        "How reliable is the power?",
        "reliability",
        f"Customers were without power for {number(hours)} hours in all.",
        "The number of customers served was not given, so there is no figure for the average customer.",
        "Counted from the records, and as good as they are.",
        (number(hours), "customer hours without power"),
    )


def _trend(marts: Marts) -> Answer | None:
    trends = {row["metric"]: row for row in marts.rows("from weather_adjusted_trends where area = 'all'")}
    measured = [
        name
        for name in TRENDS
        if span(trends.get(name, {}), "change_percent_per_year") and not trends[name]["is_worse_than_naive"]
    ]
    if not measured:
        return _no_trend(marts)
    trend = trends[measured[0]]
    rate = trend["change_percent_per_year"]
    is_clear = trend["change_percent_per_year_low"] > 0 or trend["change_percent_per_year_high"] < 0
    direction = "rose" if rate > 0 else "fell"
    return Answer(
        _IMPROVING,
        "reliability",
        ("No, it is getting worse." if rate > 0 else "Yes.") if is_clear else "There is no clear change.",
        f"In average weather, {TRENDS[measured[0]]} {direction} by {percent(abs(rate))} a year from "
        f"{trend['first_year']} to {trend['last_year']}{'' if is_clear else ', which could be chance'}.",
        f"The true change may lie anywhere from {span(trend, 'change_percent_per_year', change)} a year (a 95% "
        "interval).",
        (f"{change(rate)} a year", f"in {TRENDS[measured[0]]}, in average weather")
        if is_clear
        else ("No clear trend", "once the weather is taken out"),
    )


def _no_trend(marts: Marts) -> Answer | None:
    """Says why there is none, and gives the nearest thing that the record has."""
    ordinary = marts.rows(
        """
        from reliability
        where area = 'all' and not includes_major_event_days and not is_part_year and not is_thin_year
            and saidi_minutes is not null
        order by year
        """
    )
    if len(ordinary) < 2:
        return None
    adjusted = marts.rows("from weather_adjusted_years where adjusted_outages is not null order by year")
    whole = [row for row in adjusted if row["area"] == "all"]
    full_years = sum(not row["is_part_year"] for row in whole)
    if any(row["is_worse_than_naive"] for row in whole):
        why = "The weather on record did not explain the outages when that was tested."
    elif marts.has_snapshots:
        why = "Taking the weather out needs single outages, which counts of customers out do not give."
    elif whole and full_years < 5:
        why = f"A trend needs five whole years of outages and weather, and the record has {full_years}."
    elif adjusted and not whole:
        why = "The weather on record covers only part of the utility."
    elif not marts.rows("from stations limit 1"):
        why = "No weather records were given."
    else:
        why = "This analysis has no trend with the weather taken out."
    shown = [f"{number(row['saidi_minutes'])} in {row['year']}" for row in ordinary[-5:]]
    return Answer(
        _IMPROVING,
        "reliability",
        "That cannot be told from this data.",
        f"{why} Without major event days, the minutes were {listed(shown, 5)}.",
        "Lesser storms remain in those figures, so a rise or fall may be the weather's.",
    )


def _storms(marts: Marts) -> Answer | None:
    events = marts.rows("from major_events order by worst_rank, customer_hours desc, first_date")
    worst = [event for event in events if event["worst_rank"] and (event["outages"] or event["customer_hours"])][:NAMED]
    if not worst:
        return None
    first, *others = worst
    peak, restored = first["peak_customers_out"], first["hours_to_90_percent_restored"]
    harm = (
        f"At its peak {'an estimated ' * first['is_curve_estimated']}{counted(peak, 'customer')} had no power"
        if peak
        else f"It had {counted(first['outages'], 'outage')}"
    )
    if peak and restored is not None:
        harm += f", and it took {duration(restored)} to bring that down to a tenth"
    runners = [
        _called(event) + (f" (peak {count(out)})" if (out := event["peak_customers_out"]) else "") for event in others
    ]
    doubtful = [event for event in events if event["rests_on_few_records"]]
    ranking = "the hours that customers were without power" if first["customer_hours"] else "their outages"
    return Answer(
        "Which storms were the worst?",
        "events",
        f"The worst was {_called(first)}.",
        _joined([f"{harm}.", others and f"Next came {listed(runners)}."]),
        _joined(
            [
                f"Counted from the records, and ranked by {ranking} among {counted(len(events), 'major event')}.",
                any(event["is_curve_estimated"] for event in worst)
                and "Peaks and times to restore are estimated from each record's customer minutes.",
                doubtful
                and f"Not ranked: {listed([_called(event) for event in doubtful], 2)}, whose hours rest on a few "
                "records that stayed open for over a week.",
            ]
        ),
        (count(peak), "customers out at once in the worst storm") if peak else None,
    )


def _called(event: Row) -> str:
    when = days(event["first_date"], event["last_date"])
    return f"“{event['name']}” of {when}" if event["name"] else when


def _funding(marts: Marts) -> Answer | None:
    plan = marts.first("from portfolio")
    projects = marts.rows(f"from project_benefits where expected_{HOURS} > 0 or is_selected order by rank, project")
    options = _investments(marts)
    if plan.get("projects"):
        return _plan(marts, plan, [row for row in projects if row["is_selected"]], options)
    if plan.get("projects") == 0:
        test = "pays for itself" if plan["plan_for"] == "net_present_value" else "would spare customers any time"
        verdict = f"None of the candidate projects both fits the budget of {money(plan['budget'])} and {test}."
        return Answer("What should be funded?", "plan", verdict, _other_option(options), _ASSUMED)
    if projects:
        return _best_project(projects[0], options)
    return _best_option(marts, options) if options else None


def _investments(marts: Marts) -> list[Row]:
    """The user's scenarios that spare customers, best first: by net value where they have a cost, then by hours."""
    return marts.rows(
        f"""
        select economics.*, description, investments.place, sentence as erases_outages
        from scenario_economics as economics join investments using (scenario)
        left join findings on code = 'erases_outages' and subject = scenario
        where area = 'all' and {HOURS} > 0 and not is_plan and not changes_weather
        order by place
        """
    )


def _plan(marts: Marts, plan: Row, chosen: list[Row], options: list[Row]) -> Answer:
    largest = [row["project"] for row in sorted(chosen, key=lambda row: -(row[f"expected_{HOURS}"] or 0))]
    hours, ratio = plan[f"expected_{HOURS}"], plan["benefit_cost_ratio"]
    minutes, per_customer = plan["expected_saidi_minutes_avoided_per_year"], plan["cost_per_customer_per_year"]
    test = marts.first("from plan_backtest where strategy = 'plan' and delivered_share_percent is not null")
    detail = [
        f"{'It is' if len(largest) == 1 else 'They are'} {listed(largest)}.",
        f"That should spare customers {number(hours)} hours without power a year"
        + f", {percent(plan['expected_share_percent'])} of the total" * (plan["expected_share_percent"] is not None)
        + f", or {number(minutes)} minutes each" * (minutes is not None)
        + ".",
        per_customer is not None and f"It costs {money(per_customer)} a year for each customer, upkeep included.",
        ratio is not None and f"It {_returns(ratio)}.",
        _other_option(options, plan),
    ]
    certainty = [
        _histories(plan, f"expected_{HOURS}", "the plan"),
        test
        and f"Chosen from the years before {test['first_test_year']} alone, such a plan promised "
        f"{percent(test['promised_share_percent'])} and would have delivered "
        f"{percent(test['delivered_share_percent'])} since.",
        _sensitive_benefit(marts, "is_plan"),
        _ASSUMED,
    ]
    share = plan["expected_share_percent"]
    return Answer(
        "What should be funded?",
        "plan",
        f"{counted(plan['projects'], 'project')}, for {money(plan['cost'])} of a budget of {money(plan['budget'])}.",
        _joined(detail),
        _joined(certainty),
        None if share is None else (percent(share), f"less time without power for {money(plan['cost'])} invested"),
    )


def _best_project(project: Row, options: list[Row]) -> Answer:
    ratio = project["benefit_cost_ratio"]
    detail = [
        f"For {money(project['cost'])} it should spare customers {number(project[f'expected_{HOURS}'])} hours without "
        "power a year.",
        ratio is not None and f"It {_returns(ratio)}.",
        "No set of projects was chosen.",
        _other_option(options),
    ]
    verdict = f"The best project for its cost is {project['project']}."
    certainty = [_histories(project, f"expected_{HOURS}", "the project"), _ASSUMED]
    return Answer("What should be funded?", "plan", verdict, _joined(detail), _joined(certainty))


def _best_option(marts: Marts, options: list[Row]) -> Answer:
    best, costed = options[0], [row for row in options if row["net_present_value"] is not None]
    minutes, ratio = best["saidi_minutes_avoided_per_year"], best["benefit_cost_ratio"]
    if not costed and len(options) == 1:
        verdict = f"Only one option was studied: {_option(best)}."
    elif not costed:
        verdict = f"Of the options studied, this spares customers the most: {_option(best)}."
    elif best["net_present_value"] > 0:
        verdict = f"Of the options with a cost, this gains the most: {_option(best)}."
    else:
        verdict = f"No option with a cost pays for itself. This loses the least: {_option(best)}."
    detail = [
        f"It would have spared customers {number(best[HOURS])} hours without power a year"
        + f", or {number(minutes)} minutes each" * (minutes is not None)
        + ".",
        ratio is not None and f"It {_returns(ratio)}.",
        not costed and "No benefit has been set against a cost, so it is not shown to be the best buy.",
        0 < len(costed) < len(options)
        and f"Without a cost, {counted(len(options) - len(costed), 'other option')} cannot be compared with it.",
    ]
    partial = marts.rows(
        f"from scenario_economics join investments using (scenario) where place = {best['place']} and {HOURS} is null"
    )
    certainty = [
        best["erases_outages"],
        _histories(best, HOURS, "it"),
        (fits := span(best, f"{HOURS}_fit")) and f"Other ways to relate outages to wind give {fits}.",
        _sensitive_benefit(marts, f"place = {best['place']}"),
        partial and f"It counts no gain in {counted(len(partial), 'area')} whose history could not be rerun.",
        _ASSUMED,
    ]
    return Answer("What should be funded?", "scenarios", verdict, _joined(detail), _joined(certainty))


def _other_option(options: list[Row], plan: Row | None = None) -> str:
    """A scenario with a cost is a rival to the projects."""
    if not options or (ratio := options[0]["benefit_cost_ratio"]) is None:
        return ""
    best, of_plan = options[0], plan and plan["net_present_value"]
    if isinstance(of_plan, float) and best["net_present_value"] > of_plan:
        rival = (
            f"An option that was not among the candidates, {_option(best)}, would gain more for "
            f"{money(best['cost'] or 0)} at the start: {money(best['net_present_value'])} beyond its costs, "
            f"against the plan's {money(of_plan)}."
        )
    else:
        rival = f"Apart from the projects, the best option with a cost is {_option(best)}, which {_returns(ratio)}."
    return _joined([rival, best["erases_outages"]])


def _option(scenario: Row) -> str:
    """By what it does, and by its name too unless that is an identifier."""
    does = scenario["description"].rstrip(".").replace(" = ", " is ").replace("_", " ")
    does = does[0].lower() + does[1:]
    return does if "_" in scenario["scenario"] else f"“{scenario['scenario']}” ({does})"


def _returns(ratio: float) -> str:
    return f"returns {'only ' * (ratio < 1)}{money(ratio)} to customers for each $1 spent"


def _histories(row: Row, hours: str, subject: str) -> str:
    ratios = span(row, "benefit_cost_ratio", money)
    return (ends := span(row, hours)) and (
        f"Had the storms come more or less often, {subject} would spare {ends} hours"
        f"{ratios and f' and return {ratios}'} (a range of resampled histories)."
    )


def _sensitive_benefit(marts: Marts, which: str) -> str:
    """The page quotes a range, so it also owns up to any fair choice that gives a figure outside it."""
    row = marts.first(
        f"""
        from sensitivity join investments using (scenario)
        where {which} and area = 'all' and figure = '{HOURS}'
            and (is_sensitive or lowest_value < base_low or highest_value > base_high)
        """
    )
    if not row:
        return ""
    return (
        "The hours are sensitive to how the analysis is set up: other fair choices give "
        f"{number(row['lowest_value'])} to {number(row['highest_value'])} on the record as it happened."
    )


def _past_work(marts: Marts) -> Answer | None:
    effects = marts.rows(
        """
        from measured_effects
        where metric = 'outages' and change_percent_low is not null and change_percent_high is not null
        order by change_percent_low <= 0 and change_percent_high >= 0, change_percent, programme
        """
    )
    if not effects:
        return None
    cuts = sum(row["change_percent_high"] < 0 for row in effects)
    verdict = "Yes." if cuts == len(effects) else f"Clearly so for {cuts} of {len(effects)} programmes."
    return Answer(
        "Did past work help?",
        "effects",
        verdict if cuts else "No fall in outages can be shown.",
        " ".join(
            f"{row['programme']}: outages changed by {change(row['change_percent'])} "
            f"({span(row, 'change_percent', change)})."
            for row in effects[:2]
        ),
        "Measured against like places that had no work. The ranges are 95% intervals; one that spans zero proves "
        "nothing either way.",
    )
