"""One small synthetic extract for each kind of file that is easily misread, and four utilities' real filings."""

from pathlib import Path

import pytest

from grid_resilience.errors import InputError
from grid_resilience.settings.load import load_settings
from support.graph import Graph
from support.outage_files import at, kept, remarks

HOURS = "sum(customer_seconds) / 3600"
PGE = {"timezone": "America/Los_Angeles", "columns": {"start": "FNL", "restore": "End Date", "customers": "CESO"}}
ANEEL = {
    "timezone": "America/Recife",
    "columns": {
        "start": "DatInicioInterrupcao",
        "restore": "DatFimInterrupcao",
        "customers": "NumUnidadeConsumidora",
        "planned": "DscTipoInterrupcao",
    },
}


def case(name):
    return Graph(load_settings(Path(__file__).parent / "cases" / name / "gridres.yml"))


@pytest.mark.parametrize(
    ("name", "measures", "right", "said"),
    [
        ("filed_customer_minutes", HOURS, (2700,), "count times duration would give 11,000"),
        ("customer_minutes_as_duration", HOURS, (180,), "customer minutes over its customers"),
        ("served_as_affected", HOURS, (180,), 'not used: "Customers (served)"'),
        ("revisions", f"count(*), {HOURS}", (2, 240), "replaced 2 rows with 180 customer hours"),
        ("customers_still_out", f"sum(customers), {HOURS}", (1000, 1600), "rows_are: remaining"),
        ("total_on_every_row", f"sum(customers), {HOURS}", (85, 145), "rows_are: repeats"),
        ("one_row_a_meter", f"sum(customers), {HOURS}", (65, 105), "rows_are: parts"),
        ("same_id_in_two_districts", f"count(*), {HOURS}", (4, 307), None),
        ("stages_across_files", HOURS, (1540,), None),
        ("files_named_by_month", HOURS, (5440,), "March.csv: Later versions replaced 1 row"),
        ("overlap_with_export_date", f"count(*), {HOURS}", (3, 250), None),
        ("json_beside_csv", HOURS, (230,), None),
        ("merged_cells", HOURS, (1530,), "rows_are: stages"),
        ("cancelled_tickets", HOURS, (220,), "1 row with 24,000 customer hours as cancelled"),
        ("planned_in_portuguese", HOURS, (220,), None),
        ("cut_last_line", HOURS, (230,), "ends in the middle of line 4"),
        ("coordinates_in_one_cell", "list(latitude order by latitude), min(longitude)", ([41.79, 41.88], -87.75), None),
        ("cst_in_china", "min(started_at)", (at("2023-06-14 00:00"),), None),
    ],
)
def test_a_case_gives_its_right_result(name, measures, right, said):
    graph = case(name)
    assert kept(graph, measures) == [right]
    assert said is None or said in remarks(graph)


def test_counts_over_time_are_refused_as_outages():
    with pytest.raises(InputError, match=r"outages\.csv, line 2: .* Name the file in snapshots"):
        kept(case("snapshots_as_outages"))


def test_an_incident_is_priced_stage_by_stage():
    costs = case("stages_of_two_classes").rows("select sum(total_cost) from {{ ref('events') }}")
    assert costs == [(pytest.approx(1000 * 1 * 5 + 10 * 5 * 20_000),)]


def test_a_momentary_stage_is_no_sustained_interruption():
    assert case("momentary_stage").rows("select max(saifi) from {{ ref('reliability') }}") == [(500 / 10_000,)]


@pytest.mark.parametrize(
    ("name", "settings", "outages", "hours"),
    [
        ("pge_fast_trip_2021", PGE, 627, 4_646_934.70),
        ("pge_fast_trip_2022", PGE, 2367, 6_110_518.10),
        ("cpuc_shutoffs_2013_2024", {"timezone": "America/Los_Angeles"}, 5422, 168_235_339.68),
        ("aneel_celpe_2017", ANEEL, 1728, 633_538.59),
    ],
)
def test_a_filing_gives_the_figures_that_were_filed(real_data, name, settings, outages, hours):
    graph = Graph(outages=str(real_data / "filings" / f"{name}.xlsx"), **settings)
    assert kept(graph, f"count(*), {HOURS}") == [(outages, pytest.approx(hours, abs=0.01))]
    if name == "pge_fast_trip_2022":
        circuit = "filter (where circuit = 'APPLE HILL 2102')"
        caidi = kept(graph, f"sum(customer_seconds) {circuit} / 60 / sum(customers) {circuit}")
        assert caidi == [(pytest.approx(327.648, abs=5e-4),)]
