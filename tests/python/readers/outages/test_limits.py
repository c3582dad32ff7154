"""Past a limit the refusal is clear, and needs little memory."""

import gzip
import io
import os
import subprocess
import sys
import zipfile

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.errors import InputError
from grid_resilience.readers import limits
from grid_resilience.settings.scenarios import MAX_SCENARIOS
from support.graph import Graph
from support.outage_files import read

TOP = b"start,end\n2023-01-05 10:00,2023-01-05 11:00\n"

# Lays out each file with half a gigabyte of address space to spare, and prints why it is refused.
UNDER_A_CAP = """
import resource, sys
from pathlib import Path
from grid_resilience.errors import InputError
from grid_resilience.readers.outages.files import outage_files
from grid_resilience.settings import Settings

cap = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize() + 500_000_000
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for path in sys.argv[1:]:
    try:
        outage_files(Settings(outages=[path]), [("start", "start", 1), ("restore", "end", 1)])
    except InputError as error:
        print(error)
"""


def workbook(far_corner):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active[far_corner] = "x"
    book.save(data)
    return data.getvalue()


def with_long_cell(length):
    data = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook("A1"))) as old, zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<t>x<", b"<t>" + b"x" * length + b"<"))
    return data.getvalue()


def zipped(content):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("a.csv", content)
    return data.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is set as on Linux")
def test_the_real_limits_under_a_cap_on_memory(tmp_path):
    files = {
        "rows.gz": (gzip.compress(TOP * 200) + gzip.compress(b"a\n" * 10**6) * 101, "limit of 100,000,000 rows"),
        "line.gz": (gzip.compress(TOP) + gzip.compress(b"x" * 10**6) * 5000, "line 3: longer than the limit"),
        "late.gz": (gzip.compress(TOP * 200) + gzip.compress(b"x" * 10**6) * 5000, "line 401: longer than the limit"),
        "blank.gz": (gzip.compress(TOP) + gzip.compress(b"\n" * 10**6) * 300, "limit of 100,000,000 rows"),
        "fewer.gz": (gzip.compress(TOP) + gzip.compress(b"\n" * 10**6) * 99, "limit of 2,000,000 empty lines"),
        "cell.xlsx": (with_long_cell(40 * 10**6), "a cell is longer than the limit of 1,000,000 characters"),
        "row.xlsx": (with_long_cell(10**6 + 1), "line 1: longer than the limit of 1,000,000 characters"),
        "wide.csv": (b"a," * 2001 + b"a", "line 1: 2,002 columns"),
        "stray.xlsx": (workbook("XFD1048576"), "Delete stray cells"),
        "large.xlsx": (workbook("BZ1000000"), "more than is free. Save it as CSV"),
    }
    for name, (data, _) in files.items():
        (tmp_path / name).write_bytes(data)
    done = subprocess.run(
        [sys.executable, "-c", UNDER_A_CAP, *files],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(PROJECT_DIR / "python_udfs")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    for (name, (_, message)), line in zip(files.items(), done.stdout.splitlines(), strict=True):
        assert line.startswith(name)
        assert message in line


@pytest.mark.parametrize("pack", [bytes, gzip.compress, zipped])
def test_the_unpacked_size(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match=r"^outages\.csv: unpacked, it is above the limit"):
        read(tmp_path, pack(TOP * 30)).build("lnd_gridres__outage_files")


@pytest.mark.parametrize(
    ("limit", "setting", "header"),
    [
        ("MAX_WEATHER_ROWS", "weather", "station,time,wind_mph"),
        ("MAX_WEATHER_ROWS", "storms", "EVENT_ID,EVENT_TYPE,CZ_TIMEZONE,BEGIN_DATE,BEGIN_TIME"),
        ("MAX_SMALL_TABLE_ROWS", "stations", "station,latitude,longitude"),
        ("MAX_SMALL_TABLE_ROWS", "customers_served", "area,customers"),
    ],
)
def test_the_rows_of_other_files(tmp_path, monkeypatch, limit, setting, header):
    monkeypatch.setattr(limits, limit, 2)
    (tmp_path / "a.csv").write_text(f"{header}\n1,2\n3,4\n")
    layer = "inp" if setting == "customers_served" else "lnd"
    with pytest.raises(InputError, match=f"a.csv: the setting {setting} passes its limit of 2 rows"):
        Graph(**{setting: str(tmp_path / "a.csv")}).build(f"{layer}_gridres__{setting}")


def test_a_long_cell_in_parquet(tmp_path):
    pq.write_table(pa.table({"start": ["", "x" * 1_000_001], "end": ["", ""]}), tmp_path / "a.parquet")
    with pytest.raises(InputError, match=r"a\.parquet, line 3: longer than the limit"):
        Graph(outages=str(tmp_path)).build("lnd_gridres__outage_files")


def test_the_manual_states_each_limit():
    page = (PROJECT_DIR / "docs/limits.md").read_text("utf-8")
    stated = {name: value for name, value in vars(limits).items() if name.startswith("MAX_")}
    for name, value in (stated | {"MAX_SCENARIOS": MAX_SCENARIOS}).items():
        assert (f"| {value // 10**9} GB " if name.endswith("BYTES") else f"| {value:,} ") in page, name
