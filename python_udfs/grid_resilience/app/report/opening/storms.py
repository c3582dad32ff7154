"""The worst storms, how often such storms come, and how bad a bad year is."""

from grid_resilience.app.report.marts import Marts, Row
from grid_resilience.app.report.opening.answer import UNTOLD, Answer, joined
from grid_resilience.app.report.wording import count, counted, days, duration, listed, number

NAMED = 3
_RISK = "How bad could it get?"


def worst(marts: Marts) -> Answer | None:
    spells = marts.rows(
        "from major_events left join storm_weather using (major_event_id) order by worst_rank, customer_hours desc"
    )
    storms = [spell for spell in spells if spell["worst_rank"]]
    named = [storm for storm in storms if storm["outages"] or storm["customer_hours"]][:NAMED]
    if not named:
        return None
    first, *others = named
    peak, restored = first["peak_customers_out"], first["hours_to_90_percent_restored"]
    measure, unit = ("customer_hours", "hours") if first["customer_hours"] else ("outages", "outages")
    write = number if first["customer_hours"] else count
    runners = [f"{_called(storm)} ({write(storm[measure])} {unit})" for storm in others]
    doubtful = [_called(spell) for spell in spells if spell["rests_on_few_records"]]
    detail = [
        first["weather"] and f"Weather reports name {first['weather']}{_reported_wind(first)}.",
        peak
        and f"At its peak {'an estimated ' * first['is_curve_estimated']}{counted(peak, 'customer')} had no power"
        + ("." if restored is None else f", and it took {duration(restored)} to bring that down to a tenth."),
        others and f"Next came {listed(runners)}.",
    ]
    certainty = [
        f"Counted from the records, and ranked by those {unit} among {counted(len(storms), 'storm')}.",
        any(storm["is_curve_estimated"] for storm in named)
        and "Peaks and times to restore are estimated from each record's customer minutes.",
        doubtful
        and f"Not counted as storms: {listed(doubtful, 1)}, whose hours rest on a few records that stayed open for "
        "over a week.",
    ]
    size = f"{write(first[measure])} {unit}" + " without power, added up over customers" * (unit == "hours")
    return Answer(
        "Which storms were the worst?",
        "events",
        f"The worst was {_called(first)}, with {size}.",
        joined(detail),
        joined(certainty),
        (count(peak), "customers out at once in the worst storm") if peak else None,
    )


def _called(storm: Row) -> str:
    when = days(storm["first_date"], storm["last_date"])
    return f"“{storm['name']}” of {when}" if storm["name"] else when


def _reported_wind(storm: Row) -> str:
    return f", with wind of up to {count(mph)} mph" if (mph := storm["reported_wind_mph"]) else ""


def risk(marts: Marts) -> Answer | None:
    found = {row["code"]: row for row in marts.rows("from findings where subject = 'all'")}
    storm, year, planned = (found.get(code) for code in ("storm_risk", "bad_year", "bad_year_with_plan"))
    sentences = [row["sentence"] for row in (storm, year, planned) if row]
    if not sentences:
        if not marts.rows("from events where customer_hours is not null limit 1"):
            return None
        return Answer(_RISK, "risk", UNTOLD, "It takes a year of records with storms in them.", "")
    verdict, _, doubt = sentences[0].partition(". ")
    certainty = [
        doubt,
        year and "The bad year is an estimate, which allows for worse storms than the record has.",
        planned and "The plan was chosen from that record, which flatters it.",
    ]
    figure = year and (
        f"{number(year['figure'])} {year['unit']}",
        "without power in a bad year" + (f", or {number(planned['figure'])} with the plan" if planned else ""),
    )
    return Answer(_RISK, "risk", f"{verdict.rstrip('.')}.", joined(sentences[1:]), joined(certainty), figure or None)
