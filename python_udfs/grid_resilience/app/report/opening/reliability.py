"""How reliable the power is, and whether it is improving."""

from collections.abc import Iterator

from grid_resilience.app.report.marts import Marts, Row
from grid_resilience.app.report.opening.answer import UNTOLD, Answer, joined
from grid_resilience.app.report.wording import change, counted, listed, number, percent, span

_IMPROVING = "Is it improving, once the weather is taken out?"
TRENDS = {
    "saidi_minutes": "time without power",
    "saifi": "the number of power cuts",
    "outages": "the number of outages",
}


def last_year(marts: Marts) -> Answer | None:
    years = marts.rows(
        """
        select every_day.*, ordinary.saidi_minutes as ordinary_minutes,
            coalesce(varied.value, every_day.saidi_minutes) as without_long_records
        from reliability as every_day join reliability as ordinary using (area, year)
        left join (
            from sensitivity where figure = 'saidi_minutes' and variation = 'without_long_records' and is_sensitive
        ) as varied using (area, year)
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
    best = min(whole or years, key=lambda row: row["saidi_minutes"])
    worst = max(whole or years, key=lambda row: row["without_long_records"])
    passed_over = [row for row in whole if row["saidi_minutes"] > worst["saidi_minutes"]]
    detail = [
        last["major_event_days"]
        and f"Without its {counted(last['major_event_days'], 'major event day')}, which the industry reports apart, "
        f"that is {number(last['ordinary_minutes'])} minutes.",
        best is not worst
        and whole
        and f"The best whole year was {best['year']}, with {number(best['saidi_minutes'])} minutes, and the worst "
        f"{worst['year']}, with {number(worst['saidi_minutes'])}.",
    ]
    certainty = [
        "Counted from the records, and as good as they are.",
        *(
            f"{row['year']} had {number(row['saidi_minutes'])} minutes, but is not called the worst: without its "
            f"records that stayed open for over a week, it had {number(row['without_long_records'])}."
            for row in passed_over
        ),
        *_sensitive_years(marts, last, best, worst),
    ]
    return Answer(
        "How reliable is the power?",
        "reliability",
        f"In {when} the average customer {times}was without power for {minutes} minutes.",
        joined(detail),
        joined(certainty),
        (f"{minutes} minutes", f"without power for the average customer in {when}"),
    )


def _sensitive_years(marts: Marts, *quoted: Row) -> Iterator[str]:
    causes = {
        "without_long_records": "Without its records that stayed open for over a week",
        "without_worst_major_event": "Without the worst storm",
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
        cause = causes.get(row["variation"], "With outages counted another way")
        yield f"{cause}, {row['year']} had {number(row['value'])} minutes."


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


def trend(marts: Marts) -> Answer | None:
    trends = {row["metric"]: row for row in marts.rows("from weather_adjusted_trends where area = 'all'")}
    measured = [
        name
        for name in TRENDS
        if span(trends.get(name, {}), "change_percent_per_year") and not trends[name]["is_worse_than_naive"]
    ]
    if not measured:
        return _no_trend(marts)
    row = trends[measured[0]]
    rate = row["change_percent_per_year"]
    is_clear = row["change_percent_per_year_low"] > 0 or row["change_percent_per_year_high"] < 0
    direction = "rose" if rate > 0 else "fell"
    return Answer(
        _IMPROVING,
        "reliability",
        ("No, it is getting worse." if rate > 0 else "Yes.") if is_clear else "There is no clear change.",
        f"In average weather, {TRENDS[measured[0]]} {direction} by {percent(abs(rate))} a year from "
        f"{row['first_year']} to {row['last_year']}{'' if is_clear else ', which could be chance'}.",
        f"The true change may lie anywhere from {span(row, 'change_percent_per_year', change)} a year.",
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
        UNTOLD,
        f"{why} Without major event days, the minutes were {listed(shown, 5)}.",
        "Lesser storms remain in those figures, so a rise or fall may be the weather's.",
    )
