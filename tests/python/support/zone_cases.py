"""Small hand-made territories for the tests of zones. All times are UTC."""

from datetime import datetime, timedelta

import pyarrow as pa

from grid_resilience.tables import BOOLEAN, DATE, INTEGER, NUMBER, TEXT, TIMESTAMP, to_table
from support.graph import Graph

START = datetime(2020, 1, 1)
DAYS = 100


def at(hours):
    return START + timedelta(hours=hours)


def _schema(**kinds):
    """Each keyword names a type, and its value the columns of that type."""
    types = dict(text=TEXT, number=NUMBER, integer=INTEGER, time=TIMESTAMP, date=DATE, flag=BOOLEAN)  # noqa: C408
    return pa.schema([(name, types[kind]) for kind, names in kinds.items() for name in names.split()])


OUTAGES = _schema(
    text="outage_id area source_file",
    time="started_at restored_at link_until_at",
    integer="customers customer_seconds source_line",
    number="latitude longitude",
)
STATIONS = _schema(text="station name", number="latitude longitude", flag="has_wind has_daily_wind has_precipitation")
READINGS = _schema(text="station", time="observed_at", number="wind_mph precipitation_in snowfall_in")
DAILY = _schema(
    text="station",
    time="day_start_at day_end_at",
    number="fastest_2_minute_wind_mph max_wind_mph precipitation_in snowfall_in",
)
STORMS = _schema(text="event_type state place_name", time="started_at ended_at", number="latitude longitude magnitude")


def station(name, latitude=40.0, longitude=-90.0, measures="has_wind"):
    flags = {flag: flag in measures.split() for flag in ("has_wind", "has_daily_wind", "has_precipitation")}
    return {"station": name, "latitude": latitude, "longitude": longitude, **flags}


def outage(hour, latitude=40.0, longitude=-90.0, hours=0.5):
    times = {"started_at": at(hour), "restored_at": at(hour + hours), "link_until_at": at(hour + hours)}
    return {**times, "latitude": latitude, "longitude": longitude, "customers": 10, "customer_seconds": hours * 36000}


def hourly(name, column="wind_mph", usual=5.0, special=None, missing=()):
    values = dict.fromkeys(range(24 * DAYS + 1), usual) | (special or {})
    return [{"station": name, "observed_at": at(h), column: value} for h, value in values.items() if h not in missing]


def daily(name, column, usual, special=None):
    values = dict.fromkeys(range(DAYS), usual) | (special or {})
    return [
        {"station": name, "day_start_at": at(24 * day), "day_end_at": at(24 * day + 24), column: value}
        for day, value in values.items()
    ]


def record(begin, end, event_type="High Wind", place="POLK", state="IOWA", latitude=None, longitude=None):
    names = {"event_type": event_type, "place_name": place, "state": state}
    return {**names, "started_at": at(begin), "ended_at": at(end), "latitude": latitude, "longitude": longitude}


def territory(stations, outages, readings=(), days=(), storms=(), **settings):
    """A graph that starts from these rows, with a period of 100 days."""
    origin = {"area": "all", "source_file": "a.csv"}
    numbered = [origin | {"outage_id": f"o{i}", "source_line": i + 2} | each for i, each in enumerate(outages)]
    period = {"period_start_at": [START], "period_end_at": [at(24 * DAYS)], "period_years": [DAYS / 365.25]}
    return (
        Graph(**settings)
        .given("int_gridres__choices", "select null::varchar as setting, null::varchar as value where false")
        .given("int_gridres__outages", to_table(numbered, OUTAGES))
        .given("int_gridres__period", pa.table(period))
        .given("areas", f"select 'all' as area, 0.0 as lost_years, {DAYS / 365.25} as period_years")
        .given("inp_gridres__stations", to_table(stations, STATIONS))
        .given("int_gridres__usable_readings", to_table(readings, READINGS))
        .given("int_gridres__usable_days", to_table(days, DAILY))
        .given("inp_gridres__storms", to_table(storms, STORMS))
    )
