"""Small synthetic files for tests, with times given as minutes after one instant."""

import csv
from datetime import datetime, timedelta

ORIGIN = datetime(2024, 1, 1)


def at(minutes):
    return ORIGIN + timedelta(minutes=minutes)


def write_csv(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return str(path)


def write_outages(path, outages):
    """Each outage is a map with `start` and `restore` in minutes, and any other columns."""
    times = ("start", "restore")
    return write_csv(
        path,
        [
            {"id": f"o{n}"} | row | {key: f"{at(row[key]).isoformat()}Z" for key in times}
            for n, row in enumerate(outages)
        ],
    )


def write_wind(path, readings, station="S", **place):
    """Each reading is (minutes, mph)."""
    return write_csv(
        path, [{"station": station, "time": f"{at(t).isoformat()}Z", "wind_mph": mph} | place for t, mph in readings]
    )
