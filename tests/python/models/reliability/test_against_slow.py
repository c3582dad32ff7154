"""IEEE 1366 again in plain loops, over nine years of random outages in areas whose customers change by the year."""

import math
import random
import statistics
from collections import Counter
from datetime import UTC, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

import pytest

from support.graph import Graph

YEARS = range(2015, 2024)
SERVED = {(area, year): size + 700 * (year - 2015) for area, size in [("N", 9000), ("S", 30000)] for year in YEARS}
SERVED |= {("all", year): SERVED["N", year] + SERVED["S", year] for year in YEARS}


class Outage(NamedTuple):
    start: datetime
    seconds: int
    customers: int
    cause: str
    circuit: str
    area: str


def random_outages(seed, zone):
    draw = random.Random(seed)
    first = datetime(2015, 4, 1, tzinfo=UTC)
    return [
        Outage(
            (first + timedelta(seconds=draw.randrange(3100 * 86400))).astimezone(zone),
            draw.choice([299, 300, 301, 60 + int(draw.expovariate(1 / 9000))]),
            draw.choice([0, 1, 1, 2]) * min(int(draw.paretovariate(0.7)), 4000),
            draw.choice(["Tree", "Wind", "Animal", "Planned"]),
            f"F{draw.randrange(6)}",
            draw.choice("NS"),
        )
        for _ in range(2500)
    ]


def minutes(outages):
    return sum(outage.customers * outage.seconds / 60 for outage in outages)


def major_days(unplanned, year):
    daily = Counter()
    for outage in unplanned:
        daily[outage.start.date()] += minutes([outage]) / SERVED["all", outage.start.year]
    history = range(year - 5, year + 1 if year <= 2016 else year)  # The record begins in April 2015.
    logs = [math.log(saidi) for day, saidi in daily.items() if day.year in history and saidi > 0]
    t_med = math.exp(statistics.mean(logs) + 2.5 * statistics.stdev(logs))
    return t_med, {day for day, saidi in daily.items() if day.year == year and saidi > t_med}


@pytest.mark.parametrize(("seed", "zone"), [(0, "America/Vancouver"), (1, "Australia/Lord_Howe")])
def test_every_row_agrees(tmp_path, seed, zone):
    outages = random_outages(seed, ZoneInfo(zone))
    lines = [
        f"{o.start.isoformat()},{(o.start.astimezone(UTC) + timedelta(seconds=o.seconds)).isoformat()},"
        f"{o.customers},{o.cause},{o.circuit},{o.area}"
        for o in outages
    ]
    (tmp_path / "outages.csv").write_text("\n".join(["start,restore,customers,cause,circuit,district", *lines]))
    counts = [f"{area},{year},{count}" for (area, year), count in SERVED.items() if area != "all"]
    (tmp_path / "served.csv").write_text("\n".join(["area,year,customers", *counts]))
    graph = Graph(
        outages=tmp_path / "outages.csv",
        customers_served=str(tmp_path / "served.csv"),
        timezone=zone,
        area_by="district",
    )
    sustained = [outage for outage in outages if outage.seconds > 300]
    classed = {year: major_days([o for o in sustained if o.cause != "Planned"], year) for year in YEARS}
    assert any(days for _, days in classed.values())

    def behind(row, planned=False):
        left_out = set() if row["includes_major_event_days"] else classed[row["year"]][1]
        return [
            o
            for o in sustained
            if o.start.year == row["year"] and row["area"] in (o.area, "all") and o.start.date() not in left_out
            if (o.cause == "Planned") == planned
        ]

    rows = graph.records("reliability")
    assert len(rows) == 2 * len(SERVED)
    for row in rows:
        served, own, (t_med, days) = SERVED[row["area"], row["year"]], behind(row), classed[row["year"]]
        expected = {
            "saidi_minutes": minutes(own) / served,
            "saifi": sum(o.customers for o in own) / served,
            "caidi_minutes": minutes(own) / sum(o.customers for o in own),
            "planned_saidi_minutes": minutes(behind(row, planned=True)) / served,
            "t_med_minutes": t_med,
            "major_event_days": len(days),
            "is_part_year": row["year"] in (2015, 2023),
        }
        assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-9)

    for column in ("cause", "circuit"):
        parts = graph.records(f"reliability_by_{column}")
        assert sum(part["interruptions"] for part in parts) == sum(len(behind(row)) for row in rows)
        for part in parts:
            own = [o for o in behind(part) if getattr(o, column) == part[column]]
            assert part["saidi_minutes"] == pytest.approx(minutes(own) / SERVED[part["area"], part["year"]])
            assert part["share_percent"] == pytest.approx(100 * minutes(own) / minutes(behind(part)))
