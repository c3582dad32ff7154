"""Files of every kind as rows of text."""

import bz2
import gzip
import io
import lzma
import zipfile
from datetime import date, datetime, time, timedelta
from functools import partial

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from grid_resilience.errors import InputError
from grid_resilience.readers.opening import open_sheets
from grid_resilience.readers.paths import find_files


@pytest.fixture
def rows_of(tmp_path):
    def rows_of(data):
        (tmp_path / "file").write_bytes(data if isinstance(data, bytes) else data.encode())
        return [row for sheet in open_sheets(tmp_path / "file") for row in sheet.rows()]

    return rows_of


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def workbook(cells):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for place, value in cells.items():
        book.active[place] = value
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize(("separator", "line_end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n")])
def test_encodings_separators_and_line_ends(rows_of, encoding, separator, line_end):
    text = 'a!b\n\n!\nCôte–Nord!"1,5;\n""x"""\n3!4'.replace("!", separator).replace("\n", line_end)
    assert rows_of(text.encode(encoding)) == [(1, ["a", "b"]), (4, ["Côte–Nord", '1,5;\n"x"']), (6, ["3", "4"])]


def test_decimal_commas_are_not_taken_for_the_separator(rows_of):
    assert rows_of("Outages, 2023, all\nlat;lon\n49,1;-123,2\n49,3;-123,4\n")[2] == (3, ["49,1", "-123,2"])


def test_a_windows_letter_far_into_the_file(rows_of):
    assert rows_of(b"a,b\n" * 5000 + b"\xe9,c")[-1] == (5001, ["é", "c"])


@pytest.mark.parametrize("later", ["3,wire,6", '3,"wire",6', '3,pole 12",6', '3,"wire,6'])
def test_a_stray_quote_swallows_no_row(rows_of, later):
    found = rows_of(f'id,cause,n\n1,"tree,4\n2,wind,5\n{later}\n4,ice,7\n')
    assert [(line, cells[0], cells[-1]) for line, cells in found[1:]] == [
        (2, "1", "4"), (3, "2", "5"), (4, "3", "6"), (5, "4", "7"),
    ]  # fmt: skip


def test_archives_open_by_content_and_in_name_order(tmp_path):
    members = {"b.csv.gz": gzip.compress(b"b,2"), "a.csv": "a,1", "__MACOSX/._a.csv": "\0", "README.txt": "Hello"}
    (tmp_path / "all.dat").write_bytes(zipped(members | {"c.xlsx": workbook({"A1": "c"})}))
    assert [(sheet.name, list(sheet.rows())) for sheet in open_sheets(tmp_path / "all.dat")] == [
        ("all.dat/a.csv", [(1, ["a", "1"])]), ("all.dat/b.csv.gz", [(1, ["b", "2"])]), ("all.dat/c.xlsx", [(1, ["c"])]),
    ]  # fmt: skip


def test_typed_cells_keep_their_row_number(rows_of):
    values = [
        datetime(2023, 1, 2, 9, 59, 59, 999000),
        date(2023, 1, 2),
        time(7, 5),
        timedelta(hours=26),
        7.0,
        0.1 + 0.2,
    ]
    assert rows_of(workbook({f"{column}4": value for column, value in zip("CDEFGH", values, strict=True)})) == [
        (4, ["2023-01-02 10:00:00", "2023-01-02", "07:05:00", "26:00:00", "7", "0.3"])
    ]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(b"a,b\n" * 100)[:-12], "damaged"),
        (zipped({"a.csv": "a,b"})[:-30], "damaged"),
        (b"PAR1 and no more", "damaged"),
        (b"%PDF-1.7", "not text"),
        (zipped({"a": zipped({"b": zipped({"c": zipped({"d": zipped({"e": "a,b"})})})})}), "nested"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(rows_of, data, message):
    with pytest.raises(InputError, match=f"^file.*{message}"):
        rows_of(data)


def test_files_come_in_the_order_listed_and_then_by_name(tmp_path):
    folder = tmp_path / "data [2023]"
    folder.mkdir()
    for name in ("b.csv", "a.csv", "z.csv", "~$a.xlsx", ".hidden", "gridres.yml"):
        (folder / name).touch()

    def names(*patterns):
        return [path.name for path in find_files([str(folder / pattern) for pattern in patterns], "outages")]

    assert names("") == names("*") == ["a.csv", "b.csv", "z.csv"]
    assert names("z.csv", "[ab].csv") == ["z.csv", "a.csv", "b.csv"]
    assert names("", "a.csv") == ["b.csv", "z.csv", "a.csv"]
    with pytest.raises(InputError, match=r"no such file\. Check the setting outages"):
        names("*.parquet")


def test_long_numbers_stored_as_floats_keep_their_digits(rows_of):
    data = io.BytesIO()
    pq.write_table(pa.table({"start": [1672912800000.0, None], "n": [1.5, 2.0]}), data)
    assert rows_of(data.getvalue())[1:] == [(2, ["1672912800000", "1.5"]), (3, ["", "2"])]


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress, bz2.compress, partial(bz2.compress, compresslevel=1)])
def test_each_compression(rows_of, pack):
    assert rows_of(pack(b"a,b")) == [(1, ["a", "b"])]


def test_long_whole_numbers_in_a_workbook_keep_their_digits(rows_of):
    with zipfile.ZipFile(io.BytesIO(workbook({"A1": 111, "B1": 222, "C1": 333, "D1": 0.5}))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    for short, long in {
        b"111": b"9007199254740993",
        b"222": b"20230105123456789012",
        b"333": b"1.23456789012346E+18",
    }.items():
        parts = {name: part.replace(b"<v>%s<" % short, b"<v>%s<" % long) for name, part in parts.items()}
    assert rows_of(zipped(parts)) == [(1, ["9007199254740993", "20230105123456789012", "1234567890123460000", "0.5"])]
