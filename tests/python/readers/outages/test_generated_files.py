"""Seeded files in every form give the outages that were written, and damaged ones lose no row in silence."""

import csv
import gzip
import io
import random
import zipfile
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from grid_resilience.errors import GridresError
from support.graph import Graph
from support.outage_files import ZONE, kept, read, rows

HEADERS = {
    "id": ["id", "Outage ID", "Incident Reference"],
    "start": ["start", "Date and Time Out", " START_TIME "],
    "restore": ["restore", "End Date and Time", "RestoredAt"],
    "customers": ["customers", "Number of Customers Restored"],
    "cause": ["cause", "Reason For Outage"],
}
CAUSES = ["Tree", "Wind, ice", 'Pole 12" split', "Câble; défaut", "Two\nlines", "a|b"]
TIME_FORMS = [
    datetime.isoformat,
    lambda time: time.replace(tzinfo=None),
    lambda time: int(time.timestamp()),
    lambda time: int(time.timestamp()) * 1000,
    lambda time: (time.replace(tzinfo=None) - datetime(1899, 12, 30)) / timedelta(days=1),
    *(
        lambda time, form=form: time.strftime(form)
        for form in ("%m/%d/%Y %I:%M:%S %p", "%d.%m.%y %H:%M:%S", "%d-%b-%Y %H:%M:%S", "%B %d, %Y %H:%M:%S %Z")
    ),
]
KINDS = ["csv", "gz", "zip", "xlsx", "parquet"]


def outages(rng, prefix):
    """They start between 11:00 and 17:00 UTC and last under ten hours, so none ends in the hour of a clock change."""
    for number in range(30):
        start = datetime(2023, 1, 1, 11) + timedelta(days=rng.randrange(365), seconds=rng.randrange(21_600))
        restore = start + timedelta(seconds=rng.randrange(60, 36_000))
        yield f"{prefix}-{number}", start, restore, rng.randrange(3000), rng.choice(CAUSES)


def table(rng, truth):
    form, grouping = rng.choice(TIME_FORMS), rng.choice(["", ",", ".", " "])
    order = rng.sample(range(5), 5)
    written = [[rng.choice(names) for names in HEADERS.values()]]
    for name, *times, customers, cause in truth:
        local = [form(time.replace(tzinfo=UTC).astimezone(ZoneInfo(ZONE))) for time in times]
        written.append([name, *local, f"{customers:,}".replace(",", grouping) if grouping else customers, cause])
    return [[row[position] for position in order] for row in written]


def saved(rng, written, kind):
    data = io.BytesIO()
    if kind == "parquet":
        pq.write_table(pa.table(list(zip(*written[1:], strict=True)), names=written[0]), data)
        return data.getvalue()
    written = [
        *rng.choice([[], [["Outage report, 2023"], []]]),
        *written[:9],
        [],
        written[0],
        *written[9:],
        ["Total", 30],
    ]
    if kind == "xlsx":
        book = openpyxl.Workbook()
        for row in written:
            book.active.append(row)
        book.save(data)
        return data.getvalue()
    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(
        text, delimiter=rng.choice(",;\t|"), lineterminator=rng.choice(["\n", "\r\n"]), quoting=quoting
    ).writerows(written)
    content = text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "cp1252", "utf-16"]))
    if kind == "zip":
        with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(zipfile.ZipInfo("outages.csv"), content)
        return data.getvalue()
    return gzip.compress(content, mtime=0) if kind == "gz" else content


def damaged(rng, data):
    data = bytearray(data)
    for _ in range(rng.randrange(1, 4)):
        place = rng.randrange(len(data))
        data[place : place + rng.choice([0, 1, 30, len(data) // 9])] = rng.choice(
            [b"", b'"', b"\n", b"\0", b",", rng.randbytes(5)]
        )
    return bytes(data)


def test_any_form_gives_the_same_outages(tmp_path):
    rng, truth = random.Random(0), []
    for number in range(100):
        in_file = list(outages(rng, number))
        (tmp_path / f"{number}.dat").write_bytes(saved(rng, table(rng, in_file), KINDS[number % 5]))
        truth += in_file
    graph = Graph(outages=str(tmp_path), timezone=ZONE)
    assert kept(graph, "outage_id, started_at, restored_at, customers, cause") == sorted(truth)
    assert set(rows(graph, "reason")) == {None, "repeated_header", "total_row"}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_file_gives_rows_or_a_clear_error(tmp_path, kind, seed):
    rng = random.Random(f"{kind} {seed}")
    graph = read(tmp_path, damaged(rng, saved(rng, table(rng, outages(rng, "a")), kind)), name="extract")
    try:
        outcome = len(kept(graph)) + len(graph.records("rejected_rows"))
    except GridresError as error:
        assert str(error).startswith("extract")
        assert "Traceback" not in str(error)
    else:
        assert outcome == len(graph.records("lnd_gridres__outage_rows"))


def test_damage_to_one_line_spoils_no_other(tmp_path):
    rng, lines, whole = random.Random(1), [b"id,start,restore,customers,cause"], {}
    for number in range(40):
        for name, start, restore, customers, _ in outages(rng, number):
            line = f"{name},{start}Z,{restore}Z,{customers},Tree".encode()
            if rng.random() < 0.1:
                line = damaged(rng, line).replace(b"\n", b" ").replace(b"\r", b" ")
            else:
                whole[len(lines) + 1] = (start, restore, customers)
            lines.append(line)
    graph = read(tmp_path, b"\n".join(lines))
    found = {line: tuple(values) for line, *values in kept(graph, "source_line, started_at, restored_at, customers")}
    assert whole.items() <= found.items()
    set_aside = sum(1 + row["raw_row"].count("\n") for row in graph.records("rejected_rows"))
    assert len(found) + set_aside == sum(bool(line.strip(b',"\0 ')) for line in lines[1:])
