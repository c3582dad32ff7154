"""The sections that counts of customers out have in place of those that need single outages."""

from collections.abc import Iterator

from grid_resilience.report import charts
from grid_resilience.report.blocks import Block, Chart, Choice, KeyFigures, Points, Section, Table, Text
from grid_resilience.report.marts import Marts, Row
from grid_resilience.report.sections import checks, economics, findings, reliability, risk
from grid_resilience.report.wording import (
    count,
    counted,
    day,
    duration,
    estimate,
    figure,
    fixed,
    missing,
    notes,
    number,
    percent,
    words,
)

WORST = 10
CURVES = 3
MOST_PLACES = 1000
MOST_POINTS = 1500


def _findings(marts: Marts) -> Iterator[Block]:
    results = checks.results(marts)
    if failures := [check for check in results if check["status"] == "fail"]:
        yield Text("The data failed these checks: do not rely on the findings", "heading")
        yield Points([(f"{words(check['check_name'])}.", check["message"]) for check in failures], "warnings")
    hours = marts.first(
        "select sum(customer_minutes) / 60 as hours from reliability where area = 'all' and includes_major_event_days"
    )["hours"]
    events = sum(area["events"] for area in marts.areas)
    figures = [(number(hours), "customer hours without power"), (count(events), "event" + "s" * (events != 1))]
    if last := reliability.latest(marts):
        when = f"{'part of ' * last['is_part_year']}{last['year']}"
        figures.append((f"{fixed(last['saidi_minutes'], 1)} min", f"without power for the average customer in {when}"))
    yield KeyFigures(figures)
    largest = marts.areas[0]
    of_risk = risk.finding(marts, largest)
    found = {
        "The worst storm": _worst_storm(marts),
        "Reliability": reliability.finding(marts),
        "Risk": of_risk and f"{largest['label']}: " * (len(marts.areas) > 1) + of_risk,
        "Investment": economics.finding(marts),
    }
    yield Points([(lead, text) for lead, text in found.items() if text])
    cautions = [
        (
            "Counts, not outages.",
            "The data is the number of customers out in each place from time to time. It may include planned work, "
            "and lack utilities that publish no such number. What needs single outages, such as SAIFI, causes and "
            "the effect of hardening, is left out.",
        ),
        *([("The cost of an outage.", risk.cost_basis(marts))] if of_risk else []),
        *(("In the data:", check["message"].split(". ")[0] + ".") for check in results if check["status"] == "warn"),
    ]
    yield Text("Read the findings with this in mind", "heading")
    yield Points(cautions, "warnings")


def _worst_storm(marts: Marts) -> str:
    if not (storm := marts.first("from major_events where worst_rank = 1 and peak_customers_out > 0")):
        return ""
    restored = storm["hours_to_90_percent_restored"]
    return (
        f"The major event that began on {day(storm['first_date'])} held {number(storm['customer_hours'])} customer "
        f"hours, with {count(storm['peak_customers_out'])} customers out at its peak."
        + ("" if restored is None else f" The count took {duration(restored)} to fall to a tenth of that.")
    )


def _places(marts: Marts) -> Iterator[Block]:
    ranking = marts.rows(f"from area_ranking order by saidi_rank, area limit {MOST_PLACES}")
    if not ranking:
        yield Text(f"The counts are those of one place: {marts.areas[0]['label']}.")
        return
    yield Table(
        "The places, worst first",
        ["Place", "Rank by SAIDI", "Time covered", "SAIDI (minutes a year)", "SALEDI", "Hours to restore"],
        [
            [
                row["area_name"],
                estimate(row, "saidi_rank", count),
                figure(row["covered_percent"], percent),
                *(estimate(row, name) for name in ("saidi_minutes_per_year", "saledi", "hours_to_restore")),
            ]
            for row in ranking
        ],
        "Small figures are ranges of resampled histories. Here one threshold makes an event large in every place, so "
        "SALEDI differs from that under Risk. Hours to restore are the mean, over large events, from the peak to a "
        "tenth of it or the event's end."
        + f" These are the first {count(MOST_PLACES)}."
        * (len(marts.areas) > MOST_PLACES),
        folded=len(ranking) > 25,
    )
    yield from notes(ranking, lambda row: row["area_name"])


def _events(marts: Marts, area: Row) -> Iterator[Block]:
    worst = marts.rows(f"from events where area = ? order by customer_hours desc, event_id limit {WORST}", area["area"])
    if not worst:
        yield missing("There is no event.", otherwise="No count is above the threshold, snapshot_threshold.")
        return
    yield Choice("Event", [(day(event["started_at_local"]), [_curve(marts, event)]) for event in worst[:CURVES]])
    yield Table(
        f"The worst of {counted(area['events'], 'event')}",
        ["Began", "Customer hours", "Peak customers out", "Hours in all", "Hours from the peak to a tenth, or the end"],
        [
            [
                day(event["started_at_local"]),
                figure(event["customer_hours"]),
                figure(event["peak_customers_out"], count),
                figure(event["event_duration_hours"]),
                figure(event["hours_to_90_percent_restored"]),
            ]
            for event in worst
        ],
    )


def _curve(marts: Marts, event: Row) -> Chart:
    points = marts.rows(
        f"""
        select
            (epoch(observed_at) - epoch(min(observed_at) over ())) / 3600 as hours, customers_out, raw_customers_out
        from snapshots
        where event_id = ? and observed_at between ? and ?
        qualify (row_number() over (order by observed_at) - 1) % (count(*) over () // {MOST_POINTS} + 1) = 0
            or customers_out != raw_customers_out or customers_out = max(customers_out) over ()
        order by observed_at
        """,
        event["event_id"],
        event["started_at"],
        event["ended_at"],
    )
    mended = [point for point in points if point["customers_out"] != point["raw_customers_out"]]
    return Chart(
        f"Customers out from {day(event['started_at_local'])}, {event['started_at_local']:%H:%M}",
        [
            charts.line(points, "hours", "customers_out", "Customers out", charts.BLUE, steps=True),
            charts.points(mended, "hours", "raw_customers_out", "Raw counts in dropouts of the feed", charts.RED),
        ],
        charts.axes(charts.axis("Hours since the event began"), charts.axis("Customers out")),
        shape="wide",
    )


def _weather(marts: Marts, area: Row) -> Iterator[Block]:
    if speeds := marts.rows("from customers_out_by_wind where area = ? order by wind_mph", area["area"]):
        yield Chart(
            f"Customers out against the wind at station {area['station']}",
            [
                charts.points(speeds, "wind_mph", "mean_customers_out", "Mean customers out")
                | charts.labels(f"{number(speed['exposure_hours'])} hours at this speed" for speed in speeds)
            ],
            charts.axes(charts.axis("Wind (mph)"), charts.axis("Mean customers out")),
            "Customers stay out after the wind has dropped, and the highest speeds rest on a few hours.",
            "wide",
        )
    else:
        yield missing("There are no results by wind.", otherwise="This place has no station with wind readings.")
    storms = marts.rows(
        f"""
        select * from storm_record_impacts
        where area = ? and peak_customers_out is not null
        qualify row_number() over (
            partition by coalesce(event_id, storm_id) order by peak_customers_out desc, started_at, storm_id
        ) = 1
        order by peak_customers_out desc, storm_id
        limit {WORST}
        """,
        area["area"],
    )
    if storms:
        columns = ("customers_out_before", "peak_customers_out", "event_customer_hours")
        yield Table(
            "The storm records with the most customers out, one for each event",
            ["Date (UTC)", "Kind", "Out before", "Peak around the record", "Customer hours of the whole event"],
            [[day(s["started_at"]), s["event_type"], *(figure(s[name], count) for name in columns)] for s in storms],
        )


FINDINGS = Section(
    "Findings",
    "",
    _findings,
    dict(findings.SECTION.terms) | {"Event": "A run of counts of customers out above a threshold, in one place."},
)
PLACES = Section("Places", "", _places)
EVENTS = Section("The worst events", "", _events)
WEATHER = Section("Wind and storms", "", _weather)
