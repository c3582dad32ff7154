"""What to fund, and whether past work helped."""

from grid_resilience.app.report.marts import Marts, Row
from grid_resilience.app.report.opening.answer import Answer, joined
from grid_resilience.app.report.provenance import price
from grid_resilience.app.report.wording import change, counted, listed, money, number, percent, span

HOURS = "customer_hours_avoided_per_year"
_ASSUMED = "How far the work cuts outages is an assumption, not a finding."


def what_to_fund(marts: Marts) -> Answer | None:
    plan = marts.first("from portfolio")
    projects = marts.rows(f"from project_benefits where expected_{HOURS} > 0 or is_selected order by rank, project")
    options = _investments(marts)
    if plan.get("projects"):
        return _plan(marts, plan, [row for row in projects if row["is_selected"]], options)
    if plan.get("projects") == 0:
        test = "pays for itself" if plan["plan_for"] == "net_present_value" else "would spare customers any time"
        verdict = f"None of the candidate projects both fits the budget of {money(plan['budget'])} and {test}."
        rival = _other_option(options)
        return Answer("What should be funded?", "plan", verdict, joined([rival, rival and price(marts)]), _ASSUMED)
    if projects:
        return _best_project(marts, projects[0], options)
    return _best_option(marts, options) if options else None


def _investments(marts: Marts) -> list[Row]:
    """The user's scenarios that spare customers, best first: by net value where they have a cost, then by hours."""
    return marts.rows(
        f"""
        select economics.*, does, called, investments.place, sentence as erases_outages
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
    rival = _other_option(options, plan)
    detail = [
        f"{'It is' if len(largest) == 1 else 'They are'} {listed(largest, 2)}.",
        f"That should spare customers {number(hours)} hours without power a year"
        + f", {percent(plan['expected_share_percent'])} of all such hours"
        * (plan["expected_share_percent"] is not None)
        + f", or {number(minutes)} minutes each" * (minutes is not None)
        + ".",
        per_customer is not None and f"It costs {money(per_customer)} a year for each customer, upkeep included.",
        ratio is not None and f"It {_returns(ratio)}.",
        rival,
        (ratio is not None or rival) and price(marts),
    ]
    certainty = [
        _histories(plan, f"expected_{HOURS}", "the plan"),
        test
        and f"Chosen from the years before {test['first_test_year']} alone, such a plan promised to spare "
        f"{percent(test['promised_share_percent'])} of the hours, and would have spared "
        f"{percent(test['delivered_share_percent'])} since.",
        _sensitive_benefit(marts, "is_plan"),
        _ASSUMED,
    ]
    share = plan["expected_share_percent"]
    return Answer(
        "What should be funded?",
        "plan",
        f"{counted(plan['projects'], 'project')}, for {money(plan['cost'])} of a budget of {money(plan['budget'])}.",
        joined(detail),
        joined(certainty),
        None if share is None else (percent(share), f"less time without power for {money(plan['cost'])} invested"),
    )


def _best_project(marts: Marts, project: Row, options: list[Row]) -> Answer:
    ratio, rival = project["benefit_cost_ratio"], _other_option(options)
    detail = [
        f"For {money(project['cost'])} it should spare customers {number(project[f'expected_{HOURS}'])} hours without "
        "power a year.",
        ratio is not None and f"It {_returns(ratio)}.",
        "No set of projects was chosen.",
        rival,
        (ratio is not None or rival) and price(marts),
    ]
    verdict = f"The best project for its cost is {project['project']}."
    certainty = [_histories(project, f"expected_{HOURS}", "the project"), _ASSUMED]
    return Answer("What should be funded?", "plan", verdict, joined(detail), joined(certainty))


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
        ratio is not None and f"It {_returns(ratio)}. {price(marts)}",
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
    return Answer("What should be funded?", "scenarios", verdict, joined(detail), joined(certainty))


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
    return joined([rival, best["erases_outages"]])


def _option(scenario: Row) -> str:
    does = scenario["does"][0].lower() + scenario["does"][1:]
    return f"“{scenario['called']}” ({does})" if scenario["called"] else does


def _returns(ratio: float) -> str:
    return f"returns {'only ' * (ratio < 1)}{money(ratio)} to customers for each $1 spent"


def _histories(row: Row, hours: str, subject: str) -> str:
    ratios = span(row, "benefit_cost_ratio", money)
    return (ends := span(row, hours)) and (
        f"Had the storms come more or less often, {subject} would spare {ends} hours"
        f"{ratios and f' and return {ratios}'}."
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
        f"Rerun on the record as it happened{', which flatters it,' * row['is_plan']} it spares "
        f"{number(row['base_value'])} hours, and other fair choices of method give {number(row['lowest_value'])} to "
        f"{number(row['highest_value'])}."
    )


def past_work(marts: Marts) -> Answer | None:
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
        "Measured against like places that had no work. The true change may lie anywhere in the range, so a fall is "
        "shown only if both its ends are below zero.",
    )
