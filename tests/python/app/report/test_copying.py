"""What leaves the report: copied figures and saved pictures, in a real browser and a real spreadsheet."""

import shutil
import subprocess

import openpyxl
import pytest

NAMES = ["=1+1", "0012", "3-4", "1E5", '"Oak\tand\nash', "<b>Érable</b>"]
COPY_ALL = """() => {
    const items = [];
    navigator.clipboard.write = ([item]) => items.push(item);
    document.querySelectorAll("[aria-label^=Copy]").forEach((button) => button.click());
    delete navigator.clipboard.write;
    return Promise.all(items.map(async (item) => (await item.getType("text/plain")).text()));
}"""
WRITTEN = """() => {
    window.written = [];
    const { prototype } = CanvasRenderingContext2D;
    window.fillText ??= prototype.fillText;
    prototype.fillText = function (...given) { written.push(given[0]); fillText.apply(this, given); };
}"""


def copies(page):
    """What each table and chart would put on the clipboard, as its cells and its particulars."""
    return [copy.split("\n\n") for copy in page.evaluate(COPY_ALL)]


def test_every_chart_and_table_can_be_copied_and_says_whose_it_is(reader, synthetic_report):
    page = reader.open(synthetic_report, "area=MAST02")
    assert page.locator("figure [aria-label^=Copy]").count() == page.locator(".chart").count() > 20
    for cells, particulars in copies(page):
        header, *lines = (line.split("\t") for line in cells.split("\n"))
        assert len(header) > 1 and all(header) and {len(line) for line in lines} == {len(header)}, particulars
        assert not any(word in cells for word in ("undefined", "NaN", "[object", "&amp;")), particulars
        assert particulars.split("\n")[1].startswith("Synthetic utility · ")
        assert "Synthetic data. These outages and this weather were generated." in particulars


def test_a_copy_names_the_area_exactly_if_its_figures_follow_the_area(reader, synthetic_report):
    def by_title(area):
        lines = [(cells, particulars.split("\n")) for cells, particulars in copies(reader.open(synthetic_report, area))]
        return {title: (cells, about.split(" · ")[1]) for cells, (title, about, *_) in lines}

    one, other = (by_title(f"area={area}&event=2019-07-01") for area in ("MAST02", "USW00099001"))
    follows = {title: one[title][0] != other[title][0] for title in one.keys() & other.keys()}
    assert set(follows.values()) == {True, False}
    assert [title for title, does in follows.items() if does != (one[title][1] == "MAST02")] == []


def test_a_copy_names_the_choices_that_it_shows_and_no_others(reader, synthetic_report):
    reader.open(synthetic_report, "area=MAST02&storm=wind-22&at=zones")

    def about(title):
        return reader.clipboard(title)["text/plain"].split("\n\n")[1].split("\n")[1].split(" · ")[1:]

    assert about("Causes, year by year") == ["MAST02"]
    assert about("Outages in each") == ["The whole utility"]
    assert about("Hours until the last restore, if") == ["By weather zone", "Storm: Wind of 49 mph (22 m/s)"]
    forecast = reader.clipboard("The forecast for each zone")["text/plain"]
    assert "Treat a figure there as a guess." in forecast
    assert "95 of 100 such storms" in forecast


def test_a_maps_copy_has_each_squares_outages(reader, synthetic_report):
    reader.open(synthetic_report)
    header, busiest, *rest = reader.copied("Outages in each")
    assert header == ["Longitude", "Latitude", "Outages"]
    squares = synthetic_report.query("select longitude, latitude, outages from outage_density order by 3 desc, 2, 1")
    assert list(map(float, busiest)) == pytest.approx(squares[0], abs=1e-3)
    assert [int(line[2]) for line in rest] == [outages for *_, outages in squares[1:]]


def test_a_saved_chart_carries_its_area_and_caveats(reader, synthetic_report):
    page = reader.open(synthetic_report, "area=MAST02")
    page.evaluate(WRITTEN)
    figure = page.locator("figure", has_text="Causes, year by year")
    with page.expect_download() as download:
        figure.get_by_role("button", name="Save chart").press("Enter")
    assert download.value.suggested_filename.endswith("-mast02.png")
    picture = download.value.path().read_bytes()
    assert picture.startswith(b"\x89PNG")
    assert len(picture) > 30_000
    written = " ".join(page.evaluate("written"))
    for words in ("Causes, year by year", "Synthetic utility · MAST02", "No figure here describes a real utility."):
        assert words in written
    assert figure.locator("figcaption").inner_text() in written


def test_a_table_is_copied_as_plain_numbers_with_their_units(reader, small_report):
    reader.open(small_report, "event=2024-02-10")
    header, *lines = reader.copied("Storms, most customer hours first")
    assert header[:5] == ["Storm", "Storm, remark", "Rank", "Customer hours", "Peak customers out"]
    assert [line[:5] for line in lines] == [
        ["9 April 2024", "", "1", "3020", "604"],
        ["Gale", "10 February 2024", "2", "2000", "1000"],
    ]
    header, best, *_ = reader.copied("What each scenario would have spared")
    assert {name[-3:]: cell for name, cell in zip(header, best, strict=True) if name[-3:] in ("($)", "(%)")} == {
        "(%)": "90",
        "($)": "3600",
    }


def test_a_charts_copy_has_a_column_for_each_series(reader, small_report):
    """The storm's 20 outages of 50 customers start 3 minutes apart."""
    reader.open(small_report, "event=2024-02-10")
    header, *lines = reader.copied("Customers out")
    assert header == ["Time", "Customers out", "Customers out: Peak"]
    assert lines[:2] == [["2024-02-10 12:00", "50", ""], ["2024-02-10 12:03", "100", ""]]
    assert ["2024-02-10 12:57", "1000", "1000"] in lines


@pytest.fixture(scope="module")
def odd_names(small_report, tmp_path_factory):
    """The storm has a cause of each name, with 1.5, 2.5 and so on percent of its hours."""
    causes = f"""
        delete from major_events_by_cause;
        insert into major_events_by_cause by name
        select '2024-02-10' as major_event_id, cause, 1000 + n as outages, n + 0.5 as share_percent,
            -n as customer_hours
        from (values {", ".join(f"('{name}', {n})" for n, name in enumerate(NAMES, 1))}) as given (cause, n)
    """
    return small_report.changed(tmp_path_factory.mktemp("odd_names"), causes)


@pytest.mark.parametrize(
    ("form", "reading", "names"),
    [
        ("text/html", "HTML (StarCalc)", ["'=1+1", "0012", "3-4", "1E5"]),
        ("text/plain", "Text - txt - csv (StarCalc):9,34,76,1,,1033,false,true", ["'=1+1", "'0012", "'3-4", "'1E5"]),
    ],
)
def test_a_spreadsheet_takes_a_copy_as_cells_and_names_as_text(reader, odd_names, tmp_path, form, reading, names):
    if shutil.which("soffice") is None:
        pytest.skip("soffice is not on PATH; on Debian, `apt-get install libreoffice-calc` adds it")
    reader.open(odd_names, "event=2024-02-10")
    (tmp_path / "copy.txt").write_text(reader.clipboard("By cause")[form], "utf-8")
    profile = f"-env:UserInstallation={(odd_names.path.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", f"--infilter={reading}", "--convert-to", "xlsx", "copy.txt"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    header, *lines = openpyxl.load_workbook(tmp_path / "copy.xlsx").active.values
    assert header[:2] == ("Cause", "Outages")
    assert header[2].endswith("(%)")
    names = [*names, "'\"Oak and ash", "<b>Érable</b>"]
    assert lines[:6] == [(name, 1000 + n, n + 0.5) for n, name in enumerate(names, 1)]
    assert [line[0] for line in lines[6:8]] == [None, "By cause"]
    assert "Gale" in lines[8][0]
