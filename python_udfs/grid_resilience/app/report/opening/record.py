"""What the record lacks, and what has changed in it since it was filed."""

from grid_resilience.app.report.marts import Marts
from grid_resilience.app.report.opening.answer import Answer, joined
from grid_resilience.app.report.wording import counted, percent


def since_filed(marts: Marts) -> Answer | None:
    found = marts.rows("from findings where code like 'filing%' order by code, subject desc")
    if not found:
        return None
    codes = {row["code"] for row in found}
    has_changed = "filing_restated" in codes
    if has_changed:
        verdict = "Figures that were filed have changed."
    else:
        verdict = "Nothing that was filed." if codes == {"filing_stands"} else "Not every filing could be compared."
    certainty = [
        "Only the time that was filed is compared.",
        has_changed and "SAIDI is the average customer's minutes without power, and SAIFI the number of power cuts.",
    ]
    detail = joined(row["sentence"] for row in found)
    return Answer("What has changed since the last filing?", "record", verdict, detail, joined(certainty))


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
        _gaps_in_counts(marts),
        *_open_records(marts),
        warnings and f"The checks on the data gave {counted(warnings, 'warning')}, listed in the appendix.",
    ]
    return [text for text in texts if isinstance(text, str)]


def _gaps_in_counts(marts: Marts) -> str | None:
    """Gaps of hours leave their days covered, so no finding speaks of them."""
    least = marts.first(
        """
        select 100 * min(period_years * 365.25 * 86400 / epoch(period_end_at - period_start_at)) as part,
            count(*) as places
        from areas
        """
    )
    if not marts.has_snapshots or least["part"] is None or least["part"] >= 99.95:
        return None
    where = " in the place with the most gaps" * (least["places"] > 1)
    return f"The counts cover {percent(least['part'])} of the time{where}."


def _open_records(marts: Marts) -> list[str]:
    """The headlines that rest on records open for weeks: the latest year's, and the best investment's."""
    found = marts.rows(
        """
        select sentence from findings left join investments on subject = scenario
        where code like '%rests_on_open_records'
        qualify row_number() over (partition by code order by place, subject desc) = 1
        order by code desc
        """
    )
    return [row["sentence"] for row in found]


def failures(marts: Marts) -> list[str]:
    return [check["check_name"].replace("_", " ") for check in marts.checks if check["status"] == "fail"]
