"""Each slip about money stops the run, and the stop's own advice gives the right value."""

import re

import pytest

from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.app.warehouse.staleness import affected_by
from grid_resilience.errors import InputError
from support import compiled
from support.extracts import write_outages
from support.graph import GATE, Graph

DAY = 1440
# A leap year, in which each class loses 400 customer hours.
PERIOD = {"period_start": "2024-01-01", "period_end": "2024-12-31", "timezone": "UTC"}
YEARS = 366 / 365.25
OUTAGES = [
    {"start": day * DAY, "restore": day * DAY + 240, "customers": 100, "circuit": "F1", "customer_class": kind}
    for day, kind in [(10, "Residential"), (300, "Commercial")]
]
CREWS = {"name": "crews", "shorter_percent": 10, "cost": 1000, "lifetime_years": 10}
HEADER = "project,cost,lifetime_years,harden_percent,where_circuit"
DOUBTS = "int_gridres__money_doubts"


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    """A graph of these settings and sheet, on outages that are read once."""
    folder = tmp_path_factory.mktemp("money")
    base = {"outages": write_outages(folder / "outages.csv", OUTAGES), "discount_rate": 0, "scenarios": []} | PERIOD
    outages = Graph(**base).ref("inp_gridres__outages").to_arrow_table()

    def build(sheet=None, **keys):
        if sheet:
            (folder / "projects.csv").write_text(sheet)
            keys["projects"] = str(folder / "projects.csv")
        return Graph(**base | keys).given("inp_gridres__outages", outages)

    return build


def advice(graph, check_name, pattern):
    """What the pattern picks from the advice of the only doubt."""
    (doubt,) = graph.records(DOUBTS)
    assert doubt["check_name"] == check_name
    return re.search(pattern, f"{doubt['seen']} {doubt['to_change']}").groups()


def undoubted(graph, table):
    assert graph.records(DOUBTS) == []
    return graph.records(table, "area = 'all'" if table == "scenario_economics" else "true")


def test_a_misspelt_class_stops_at_the_gate(case):
    keys = {"scenarios": [CREWS], "cost_per_customer_hour": 25}
    graph = case(customer_costs={"residential": 3, "comercial": 600}, **keys)
    with pytest.raises(InputError, match=r'FAIL class_prices: In customer_costs, the class "comercial"'):
        graph.build(GATE)
    (spelt,) = advice(graph, "class_prices", r'write it as "(\w+)"')
    (row,) = undoubted(case(customer_costs={"residential": 3, spelt: 600}, **keys), "scenario_economics")
    assert row["benefit_cost_ratio"] == pytest.approx(10 * (0.1 * 400 * 603 / YEARS) / 1000)


def test_a_misspelt_class_of_the_table_of_costs(case, tmp_path):
    table = tmp_path / "costs.csv"
    table.write_text("customer_class,duration_hours,cost_per_customer\nresidential,4,10\ncomercial,4,900\n")
    graph = case(interruption_costs=str(table), customer_mix={"residential": 9, "comercial": 1})
    assert advice(graph, "class_prices", r'write it as "(\w+)"') == ("commercial",)


@pytest.mark.parametrize(
    "keys",
    [
        {"customer_costs": {"residential": 3, "Commercial": 600, "industrial": 9000}},
        {"interruption_costs": "lbnl_2015", "scenarios": [{"name": "free", "shorter_percent": 10}]},
        {"scenarios": [{"name": "sweep", "harden_percent": [0.5, 1, 5]}, {"name": "fast", "faster_factor": 0.9}]},
        {"sheet": f"{HEADER},Notes,WO Number\na,5,30,0.5%,F1,soon,7\nb,6,30,40,F1,2 crews,8\nTotal,11,,,,,"},
    ],
)
def test_one_reading_is_no_doubt(case, keys):
    assert case(**keys).records(DOUBTS) == []


def test_prices_of_another_year(case):
    keys = {"scenarios": [CREWS | {"shorter_percent": 75}], "interruption_costs": "lbnl_2015"}
    (setting,) = advice(case(**keys), "price_years", r"set (\w+) to the year of your costs")
    (row,) = undoubted(case(**keys | {setting: 2024}), "scenario_economics")
    avoided = 100 * (9.5 - 5.1 + 1880 - 647) * 313.689 / 232.957
    assert row["benefit_cost_ratio"] == pytest.approx(10 * avoided / YEARS / 1000)
    graph = case(HEADER.replace("cost", "Cost (2025 $)") + "\na,5,30,40,F1", price_year=2020)
    assert advice(graph, "price_years", r"set price_year: (\d+)") == ("2025",)


def test_levers_as_fractions(case):
    sheet = f"{HEADER},shorter_percent\nTrim,5000,8,0.4,F1,\nCrews,9000,10,,F1,10"
    line, percent = advice(case(sheet), "lever_fractions", r"line (\d): harden_percent.*write (\d+) for")
    assert line == "2"
    assert undoubted(case(sheet.replace("0.4", percent)), "inp_gridres__projects")[1]["harden_percent"] == 40
    graph = case(scenarios=[{"name": "poles", "harden_percent": 0.1}])
    assert advice(graph, "lever_fractions", r'"poles".*write (\d+) for') == ("10",)


def test_upkeep_under_an_unknown_header(case):
    sheet = f'{HEADER},Annual Maintenance\nTrim,10000,8,40,F1,"$9,000"'
    header, name = advice(case(sheet), "unused_numbers", r'column "(.*)".*call it (\w+) if it is a yearly cost')
    assert undoubted(case(sheet.replace(header, name)), "inp_gridres__projects")[0]["annual_cost"] == 9000


@pytest.mark.parametrize(
    ("sheet", "keys", "seen"),
    [
        (f"Capital plan, in $ thousands\n{HEADER}\na,50,8,40,F1", {}, 'the title says "thousands"'),
        (f"{HEADER}\na,$5000,8,40,F1\nb,7000 EUR,8,40,F1", {}, "line 3 7000 EUR"),
        (f"{HEADER}\na,1.2M,8,40,F1\nb,2.5,8,40,F1", {}, "line 3: the cost is 2.5"),
        (f"{HEADER}\na,1.2M,8,40,F1", {"budget": 30}, "budget is 30"),
    ],
)
def test_amounts_in_other_units(case, sheet, keys, seen):
    assert advice(case(sheet, **keys), "money_units", f"({seen})")


def test_minutes_as_hours(case, tmp_path):
    (table := tmp_path / "costs.csv").write_text("customer_class,duration_hours,cost_per_customer\na,30,4\na,240,9")
    assert advice(case(interruption_costs=str(table)), "money_units", r"is (\d+). divide the minutes") == ("30",)


def test_a_column_that_a_limit_names_is_used(case):
    limits = [{"name": "crews", "sum": "miles", "at_most": 9}]
    assert case(f"{HEADER},Miles\nTrim,10000,8,40,F1,4", plan_limits=limits).records(DOUBTS) == []


def test_a_unit_listed_twice(case, tmp_path):
    (circuits := tmp_path / "circuits.csv").write_text("circuit,miles\nF1,4\nf1,6")
    graph = case("project,cost,cost_per,lifetime_years,harden_percent\nTrim,5,miles,8,40", inventory=str(circuits))
    assert advice(graph, "repeated_units", r'line (\d): "f1" is also on line (\d)') == ("3", "2")


def test_a_project_named_total(case):
    sheet = f"{HEADER}\nTrim,5000,8,40,F1\nTotal,5000,40,85,F1"
    assert advice(case(sheet), "project_totals", r"line (\d).*give the project another name") == ("3",)
    assert len(undoubted(case(sheet.replace("Total", "Total rebuild")), "inp_gridres__projects")) == 2
    graph = case(f"{HEADER}\nTrim,5000,8,40,F1\nTotal,55000,,,")
    assert advice(graph, "project_totals", r"cost is ([\d,]+), .* add up to ([\d,]+)") == ("55,000", "5,000")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"residential,$6\ncommercial,$1200", r'line 2: cost_per_customer_hour is "\$6". Write a plain number'),
        (b"residential,6\ncommercial,-1200", 'line 3: cost_per_customer_hour is "-1200"'),
        (b"residential,6\ncommercial,1,200", "line 3: there are more cells than headers"),
        (b"r\xe9sidential,6", "line 2: the seed cannot be read"),
        (b"residential,6\ncommercial,1200", None),
    ],
)
def test_an_edited_seed(case, tmp_path, monkeypatch, text, message):
    seed, model = tmp_path / "gridres_customer_costs.csv", compiled.models()["int_gridres__priced_outages"]
    seed.write_bytes(b"customer_class,cost_per_customer_hour\n" + text)
    graph = case()
    for parent in model["parents"]:
        graph.build(parent)
    query = model["code"].replace(str(PROJECT_DIR / "seeds" / seed.name), str(seed))
    monkeypatch.setitem(model, "code", query)
    if message:
        with pytest.raises(InputError, match=f"gridres_customer_costs.csv, {message}"):
            graph.build("int_gridres__priced_outages")
    else:
        assert sorted(graph.frame("int_gridres__priced_outages").cost_per_customer_hour) == [6, 1200]


def test_a_change_of_projects_meets_the_gate_and_rebuilds_nothing_by_way_of_it():
    assert {GATE, "gridres__data_quality", "gridres__portfolio"} <= set(models := affected_by({"projects"}))
    assert not {"gridres__events", "gridres__reliability", "gridres__risk"} & set(models)
    models = affected_by({"scenarios"}, ["gridres__scenarios"])
    assert "int_gridres__reruns" in models
    assert not {GATE, DOUBTS, "int_gridres__checks"} & set(models)
