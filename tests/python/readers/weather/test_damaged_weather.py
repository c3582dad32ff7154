"""Seeded damage to generated files. Each gives true rows, rows set aside, or a clear error, and never a crash."""

import gzip
import random
from datetime import datetime, timedelta

import pytest

from grid_resilience.errors import GridresError, InputError
from support.graph import Graph
from support.weather_files import KNOT, METRE_PER_SECOND

START = datetime(2023, 1, 20)
ROWS = 40
TENTHS = METRE_PER_SECOND / 10

# A header, a row for a time and a whole speed, and the mph in one unit of that speed.
FORMATS = {
    "plain": ("station,time,wind_knots,latitude", "{s},{t:%Y-%m-%dT%H:%M}Z,{v},40.5", KNOT),
    "canada": ("Climate ID,Date/Time (LST),Wind Spd (km/h),Weather", '"{s}","{t}","{v}","Rain"', 1 / 1.609344),
    "lcd": ("STATION,DATE,HourlyWindSpeed,REM", "{s},{t:%Y-%m-%dT%H:%M:%S},{v},METAR {t:%d%H%M}Z", 1),
    "isd": ("STATION,DATE,WND,SLP", '{s},{t:%Y-%m-%dT%H:%M:%S},"270,1,N,{v:04},1","10100,1"', TENTHS),
    "isd_lite": ("", "{t:%Y %m %d %H}   -12   -21 10217   290 {v:5}     4     0 -9999", TENTHS),
    "ghcn": ("STATION|DATE|wind_speed|wind_speed_Quality_Code", "{s}|{t:%Y-%m-%dT%H:%M:%S}|{v}|1", METRE_PER_SECOND),
    "daily": ("STATION,DATE,WSF1,PRCP", "{s},{t:%Y-%m-%d},{v}.0,0.01", 1),
    "mesonet": ("station,valid,sknt,metar", "{s},{t:%Y-%m-%d %H:%M},{v}.00,KAAA {t:%d%H%M}Z", KNOT),
    "open_meteo": (
        "latitude,longitude,utc_offset_seconds\n40.{n},-90,0\ntime,wind_speed_10m (mp/h),rain (mm)",
        "{t:%Y-%m-%dT%H:%M},{v},0.0",
        1,
    ),
}
STORMS = {
    "bulk": (
        "BEGIN_YEARMONTH,BEGIN_DAY,BEGIN_TIME,EVENT_ID,EVENT_TYPE,CZ_TIMEZONE,EVENT_NARRATIVE",
        '{t:%Y%m},{t.day},0,{v},High Wind,GMT,"Trees, lines"',
    ),
    "export": (
        "EVENT_ID,BEGIN_LOCATION,BEGIN_DATE,BEGIN_TIME,EVENT_TYPE,CZ_TIMEZONE,EVENT_NARRATIVE",
        '{v},AMES,{t:%m/%d/%Y},0,High Wind,GMT,"Trees, lines"',
    ),
}
JUNK = ["#REF!", "é漢", "'; drop table x; --", "{{ 1 }}", "1e999", "x" * 3000, "\ufffd"]


def damaged(line, rng):
    place = rng.randrange(len(line))
    separator = "|" if "|" in line else ","
    cells = line.split(separator)
    cells[rng.randrange(len(cells))] = rng.choice(JUNK)
    return rng.choice(
        [
            line[: place or 1] if line[:place].strip('" ') else "x",
            separator.join(cells),
            line + f"{separator}7",
            "Page 2",
        ]
    )


def write(path, header, row, number):
    """Row i holds the speed 10 + i on day i. Gives the days of the rows that were left whole."""
    rng = random.Random(f"{path.name} {number}")
    lines = [row.format(s=f"S{number}", t=START + timedelta(days=i), v=10 + i) for i in range(ROWS)]
    hurt = set(rng.sample(range(1, ROWS), 6))
    lines = [damaged(line, rng) if i in hurt else line for i, line in enumerate(lines)]
    path.write_text("\n".join(filter(None, [header.format(n=number), *lines])), "utf-8")
    return set(range(ROWS)) - hurt


@pytest.mark.parametrize("name", FORMATS)
def test_damaged_rows_give_no_wrong_speed_and_spoil_no_other_row(tmp_path, name):
    header, row, mph = FORMATS[name]
    whole = {f"{n:06}-99999": write(tmp_path / f"{n:06}-99999", header, row, n) for n in range(25)}
    graph = Graph(weather=str(tmp_path), timezone="UTC")
    rows = graph.frame("stg_gridres__weather_rows")
    assert rows.source_file.value_counts().to_dict() == dict.fromkeys(whole, ROWS)
    kept = rows[rows.reason.isna() & rows.wind_mph.notna()]
    days = (kept.observed_at - START) / timedelta(days=1)
    assert list(kept.wind_mph) == pytest.approx(list((10 + days) * mph))
    assert all(whole[file] <= set(found) for file, found in days.groupby(kept.source_file))


@pytest.mark.parametrize("name", STORMS)
def test_damaged_storm_records_give_no_wrong_time(tmp_path, name):
    for number in range(4):
        whole = write(tmp_path / name, *STORMS[name], number)
        storms = Graph(storms=str(tmp_path)).records("inp_gridres__storms")
        days = {int(row["storm_id"]) - 10: (row["started_at"] - START) / timedelta(days=1) for row in storms}
        assert whole <= set(days)
        assert list(days) == list(days.values())


@pytest.mark.parametrize("name", [*FORMATS, *STORMS])
def test_scrambled_bytes_are_read_or_refused_clearly(tmp_path, name):
    header, row = (FORMATS | STORMS)[name][:2]
    setting, model = ("weather", "stg_gridres__weather_rows") if name in FORMATS else ("storms", "inp_gridres__storms")
    path = tmp_path / "000001-99999"
    for seed in range(3):
        write(path, header, row, seed)
        rng = random.Random(seed)
        data = bytearray(path.read_bytes())
        for _ in range(10**seed):
            data[rng.randrange(len(data))] = rng.choice(b'\0\n\r",;|-9Z\xff')
        path.write_bytes(data)
        try:
            rows = Graph(timezone="UTC", **{setting: str(path)}).frame(model)
        except GridresError as error:
            assert path.name in str(error)
        else:
            assert len(rows) > 0 or seed == 2
            assert rows.source_line.is_unique


def test_a_download_cut_short_is_refused(tmp_path):
    write(tmp_path / "whole", *FORMATS["plain"][:2], 0)
    (tmp_path / "wind.csv.gz").write_bytes(gzip.compress((tmp_path / "whole").read_bytes())[:-40])
    with pytest.raises(InputError, match=r"wind\.csv\.gz: the file is damaged"):
        Graph(weather=str(tmp_path / "wind.csv.gz")).build("stations")
