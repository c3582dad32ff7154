"""What has changed since a filing. Today's values are held to the marts, and the parts to sums worked out here."""

import json
import shutil

import pandas as pd
import pytest

from grid_resilience.app.warehouse.staleness import LastRun, State, changed_decisions
from grid_resilience.readers.paths import find_files
from grid_resilience.settings.load import load_settings
from grid_resilience.settings.var import from_var
from support.graph import Graph
from support.sound_utility import filed, graph_of

REASONS = ["from_records", "from_major_event_days", "from_customers_served", "from_settings"]
SETTINGS = {"customers_served": 1000, "area_by": "district", "timezone": "UTC"}
STORM = "2022-06-15"


def record():
    """Two years with an outage of an hour each day, for 10, 20 or 40 customers; one storm; and planned work."""
    days = pd.date_range("2021-01-01 12:00", "2022-12-31 12:00")
    rows = [(f"N{number}", day, 60, [10, 20, 40][number % 3], "Tree") for number, day in enumerate(days)]
    rows += [("storm", pd.Timestamp(f"{STORM} 13:00"), 600, 500, "Wind")]
    rows += [("work", pd.Timestamp("2022-03-01 09:00"), 120, 5, "Planned work")]
    outages = pd.DataFrame(rows, columns=["id", "start", "minutes", "customers", "cause"]).set_index("id")
    outages["restore"] = outages["start"] + pd.to_timedelta(outages.pop("minutes"), "min")
    return outages.assign(district=["North", "South"] * (len(outages) // 2))


@pytest.fixture(scope="module")
def filings(tmp_path_factory):
    folder = tmp_path_factory.mktemp("it's filed")
    return filed(graph_of(folder, record().reset_index(), **SETTINGS), folder / "filings" / "2022").parent


@pytest.fixture
def today(tmp_path, filings):
    def build(outages, **settings):
        return graph_of(tmp_path, outages.reset_index(), **SETTINGS | {"filings": str(filings)} | settings)

    return build


def saidi(graph, includes_major_event_days=True):
    where = "figure = 'saidi_minutes' and area = 'all' and year = 2022 and month is null"
    (row,) = graph.records("restatements", f"{where} and includes_major_event_days = {includes_major_event_days}")
    return [row[reason] for reason in REASONS]


def changes(graph):
    return graph.rows("select outage_id, change, field, filed_value, value from {{ ref('restated_outages') }}")


def assert_agrees_with_the_marts(graph):
    """Every filed index, restated or not, is today's, and the parts of each change add up."""
    restated = graph.frame("restatements")
    known = restated.dropna(subset=["filed_value", "value"])
    assert list(known[REASONS].sum(axis=1)) == pytest.approx(list(known["value"] - known["filed_value"]))
    assert restated.drop(known.index)[REASONS].isna().all(axis=None)
    compared = graph.rows("""
        with filed as (select unnest(figures, recursive := true) from {{ ref('inp_gridres__filings') }}),
        marts as (from {{ ref('reliability') }} union all by name from {{ ref('monthly_reliability') }})
        select if(moved.figure is null, filed.value, moved.value), (to_json(marts) ->> filed.figure)::double
        from filed
        left join {{ ref('restatements') }} as moved
            on filed.figure = moved.figure and filed.area = moved.area and filed.year = moved.year
            and filed.month is not distinct from moved.month and moved.major_event_first_date is null
            and filed.includes_major_event_days is not distinct from moved.includes_major_event_days
        left join marts
            on filed.area = marts.area and filed.year = marts.year and filed.month is not distinct from marts.month
            and coalesce(filed.includes_major_event_days, true) = marts.includes_major_event_days
        where filed.major_event_first_date is null
    """)
    assert len(compared) > 100
    assert [ours for ours, _ in compared] == pytest.approx([theirs for _, theirs in compared])


def test_new_time_and_another_order_of_rows_and_columns_restate_nothing(today):
    later = record()[:200]
    later[["start", "restore"]] += pd.Timedelta(days=730)
    # Its ids begin again, and it is rough enough to move the thresholds for standing out.
    graph = today(pd.concat([record(), later.assign(customers=9000)]).iloc[::-1, ::-1])
    assert graph.records("restatements") == changes(graph) == []
    assert [row["code"] for row in graph.records("int_gridres__filing_findings")] == ["filing_stands"]


def test_records_added_removed_and_corrected(today):
    outages = record().drop("N400")
    outages.loc["N401", "customers"] = 45
    outages.loc["N402", "district"] = "South"
    outages.loc["late"] = [pd.Timestamp("2022-05-01 15:00"), 7, "Tree", pd.Timestamp("2022-05-01 15:30"), "North"]
    graph = today(outages)
    assert changes(graph) == [
        ("N400", "removed", None, None, None),
        ("N401", "changed", "customer_minutes", "2400.0", "2700.0"),
        ("N401", "changed", "customers", "40", "45"),
        ("late", "added", None, None, None),
        ("N402", "changed", "area", "North", "South"),
    ]
    assert saidi(graph) == pytest.approx([(-20 * 60 + 5 * 60 + 7 * 30) / 1000, 0, 0, 0])
    assert_agrees_with_the_marts(graph)


def test_all_four_reasons_at_once(today):
    outages = record()
    outages.loc["storm", ["customers", "restore"]] = [10, pd.Timestamp(f"{STORM} 13:30")]
    graph = today(outages, customers_served=2000, count_planned=True)
    assert saidi(graph)[:2] == pytest.approx([(300 - 300_000) / 1000, 0])
    # The storm's day, with its other outage of 40 customers, is no longer a major event day.
    total = record().query("start >= '2022' and cause == 'Tree'")["customers"].sum() * 60 + 300
    assert saidi(graph, False) == pytest.approx([0, (2400 + 300) / 1000, -total / 2000, 600 / 2000])
    # It still stands out by its number of outages.
    where = f"figure = 'customer_hours' and major_event_first_date = '{STORM}'"
    assert [(row["filed_value"], row["value"]) for row in graph.records("restatements", where)] == [(5040, 45)]
    assert_agrees_with_the_marts(graph)
    (finding,) = graph.records("int_gridres__filing_findings")
    assert (
        f"SAIDI of 2022 went from {(total + 299_700) / 1000:.1f} to {(total + 600) / 2000:.1f} (-299.7 from records"
        in (finding["sentence"])
    )


def test_the_same_rows_under_other_settings(today):
    graph = today(record(), exclude={"outage_id": ["N400"]}, outage_timezone="Etc/GMT+1", t_med_minutes={2022: 400})
    assert graph.rows("select distinct change, reason from {{ ref('restated_outages') }} order by all") == [
        ("changed", "settings"),
        ("removed", "settings"),
    ]
    assert saidi(graph) == pytest.approx([0, 0, 0, -1.2])
    assert saidi(graph, False) == pytest.approx([0, 0, 0, -1.2 + 302.4])
    assert_agrees_with_the_marts(graph)


def test_a_year_that_the_extract_lacks_has_no_value_and_a_gap_counts_with_the_records(today):
    gap = {"first_date": "2022-02-01", "last_date": "2022-02-03"}
    graph = today(record().query("start >= '2022'"), not_covered=[gap])
    assert {row["value"] for row in graph.records("restatements", "year = 2021")} == {None}
    assert saidi(graph) == pytest.approx([-70 * 60 / 1000, 0, 0, 0])
    assert_agrees_with_the_marts(graph)


def test_records_with_no_id_are_matched_by_content(tmp_path):
    outages = record()[:60].reset_index(drop=True)
    outages.loc[31, "start"] = outages.loc[30, "start"]
    filing = filed(graph_of(tmp_path / "then", outages, **SETTINGS), tmp_path / "filing")
    outages.loc[10, "cause"] = "Animal"
    graph = graph_of(tmp_path / "now", outages.drop(30)[::-1], filings=str(filing), **SETTINGS)
    assert [row[1:] for row in changes(graph)] == [
        ("removed", None, None, None),
        ("changed", "cause", "Tree", "Animal"),
    ]


def test_a_damaged_filing_is_named_and_stops_nothing(today, filings, tmp_path):
    folder = shutil.copytree(filings, tmp_path / "copies")
    for name in ("cut", "lost", "newer", "unreadable"):
        shutil.copytree(folder / "2022", folder / name)
    (folder / "cut/records.parquet").write_bytes(b"PAR1")
    (folder / "lost/days.parquet").unlink()
    (folder / "newer/filing.json").write_text(json.dumps({"format_version": 2}))
    (folder / "unreadable/filing.json").write_text("[")
    graph = today(record().drop("N400"), filings=str(folder))
    said = dict(graph.rows("select subject, sentence from {{ ref('int_gridres__filing_findings') }}"))
    assert "records.parquet is not as it was filed" in said["cut"]
    assert "days.parquet cannot be read" in said["lost"]
    assert "from a newer release" in said["newer"]
    assert "filing.json is damaged" in said["unreadable"]
    assert {row["filing"] for row in graph.records("restatements")} == {"2022"}


def test_the_folder_is_found_and_a_change_in_it_needs_no_whole_rebuild(filings, tmp_path, monkeypatch):
    shutil.copy(filings.parent / "outages.csv", tmp_path)
    (config := tmp_path / "gridres.yml").write_text("outages: .")
    assert load_settings(config).filings is None
    before = State.of(load_settings(config))
    shutil.copytree(filings, tmp_path / "filings")
    assert find_files([str(tmp_path)], "outages") == [tmp_path / "outages.csv"]
    for change in (lambda: None, (tmp_path / "filings/2022/days.parquet").unlink):
        change()
        after = State.of(load_settings(config))
        assert changed_decisions(after, LastRun(before, "", True)) == {"filings"}
        before = after
    monkeypatch.chdir(tmp_path)
    assert from_var({"outages": "outages.csv"}).filings == load_settings(config).filings == str(tmp_path / "filings")
    assert from_var({}, is_from_command=True).filings is None


def test_shortening_bc_hydros_august_lowers_saidi_and_raises_it_without_major_event_days(bchydro_settings, tmp_path):
    settings = bchydro_settings | {"weather": [], "area_by": "none"}
    filing = filed(Graph(**settings), tmp_path / "filing")
    outages = pd.read_csv(settings["outages"], dtype=str, keep_default_na=False)
    start, restore = (pd.to_datetime(outages[name], errors="coerce") for name in ("date_off_utc", "gone_from_map_utc"))
    long = outages["date_off_utc"].str.startswith("2023-08") & (restore - start > pd.Timedelta(days=7))
    outages.loc[long, "gone_from_map_utc"] = (start + pd.Timedelta(hours=6))[long].map(pd.Timestamp.isoformat)
    outages.to_csv(tmp_path / "outages.csv", index=False)
    graph = Graph(**settings | {"outages": str(tmp_path / "outages.csv"), "filings": str(filing)})
    where = "figure = 'saidi_minutes' and year = 2023 and month is null and major_event_first_date is null"
    moved = {row["includes_major_event_days"]: row for row in graph.records("restatements", where)}
    assert moved[True]["from_records"] < 0 == moved[True]["from_major_event_days"]
    assert moved[False]["from_major_event_days"] > 0
    assert graph.rows("select max(year) > 2023 from {{ ref('restatements') }} where figure = 't_med_minutes'") == [
        (True,)
    ]
    assert {(row["from_customers_served"], row["from_settings"]) for row in moved.values()} == {(0, 0)}
    assert_agrees_with_the_marts(graph)
