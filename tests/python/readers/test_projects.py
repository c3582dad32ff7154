"""The projects sheet, as planners write it."""

import json

import pytest
import xlsxwriter

from grid_resilience.errors import InputError
from grid_resilience.readers.inventory import read_inventory
from grid_resilience.readers.projects import read_projects

HEADER = "project,cost,lifetime_years,harden_percent,required,choose_one_of\n"


def read(tmp_path, text):
    (tmp_path / "p.csv").write_text(text, "utf-8")
    return read_projects(str(tmp_path / "p.csv")).to_pylist()


@pytest.mark.parametrize(
    "cost",
    ["$1,200,000", "1.2M", "$1.2 million", "1,200k", "1.200.000,00 €", "1 200 000", "1.2E+06", "12,00,000", "US$1,2m"],
)
def test_costs_as_written(tmp_path, cost):
    assert read(tmp_path, f'{HEADER}a,"{cost}",30 years,40%')[0]["cost"] == 1_200_000


@pytest.mark.parametrize("unit", ["$1000s", "$000", "$'000s", "k$", "USD thousands", "in $1,000", "2024 US$ x 1000"])
def test_a_unit_in_the_header(tmp_path, unit):
    (row,) = read(tmp_path, f'project,"Cost ({unit})",O&M ($/yr),Lifetime (months),harden_percent\na,50,7,48,40')
    assert (row["cost"], row["annual_cost"], row["lifetime_years"]) == (50_000, 7, 4)


def test_a_planners_own_layout(tmp_path):
    first, second = read(
        tmp_path,
        "Capital plan 2026\n\n"
        "Project Name;Notes;Capital Cost ($M);Life (years);Harden %;Shorter (%);Mandatory;Where Feeder ID\n"
        'North\nA;first;1,25;30;40;-;Y;"F1; F2"\nB;;1.200;7,5;;0,5;;\nTotal;;1.201,25;;;;;\n',
    )
    assert (first["cost"], first["is_required"], first["source_line"]) == (1_250_000, True, 5)
    assert json.loads(first["filters"]) == {"Feeder ID": ["F1", "F2"]}
    assert (second["cost"], second["lifetime_years"], second["shorter_percent"]) == (1.2e9, 7.5, 0.5)


def test_a_cell_formatted_as_a_percentage(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "p.xlsx") as book:
        book.add_worksheet("Read me").write(0, 0, "Candidates")
        sheet = book.add_worksheet("List")
        sheet.write_row(2, 1, ["project", "cost", "lifetime_years", "harden_percent", "where_circuit"])
        for row, (value, form) in enumerate([(0.4, "0%"), (1, "0.0%"), (0.5, "0.0"), (40, '0"%"')], 3):
            sheet.write_row(row, 1, [f"p{row}", 5, 10, None, 101])
            sheet.write(row, 4, value, book.add_format({"num_format": form}))
    projects = read_projects(str(tmp_path / "p.xlsx"))
    assert projects["harden_percent"].to_pylist() == [40, 100, 0.5, 40]
    assert json.loads(projects["filters"][0].as_py()) == {"circuit": ["101"]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{HEADER}a,TBD,30,40", 'line 2: cost of "a" is "TBD"'),
        (f"{HEADER}a,,30,40", 'line 2: cost of "a" is blank'),
        (f"{HEADER}a,-5,30,40", 'line 2: cost of "a" is "-5"'),
        (f"{HEADER}a,250.000,30,40", "decimals or thousands"),
        (f"{HEADER}a,5,0,40", "line 2: lifetime_years"),
        (f"{HEADER}a,5,30,140", "line 2: harden_percent.*from 0 to 100"),
        ("project,Cost ($/mile),lifetime_years,harden_percent\na,5,30,40", 'unit of the column "Cost'),
        ("project,cost,Life (cycles),harden_percent\na,5,30,40", 'unit of the column "Life'),
        ("project,cost,O&M (% of capex),life,harden_percent\na,5,2,30,40", 'unit of the column "O&M'),
        (f"{HEADER}a,5,30,", 'line 2: "a" changes nothing'),
        (f"{HEADER}a,5,30,40,maybe", "line 2: required"),
        (f"{HEADER}a,5,30,40\na,6,30,40", 'line 3: "a" is also the name at p.csv, line 2'),
        (f"{HEADER}a,5,30,40,yes,g\nb,6,30,40,yes,G", "line 3: .* are both required"),
        (f"{HEADER}a,$1,200,000,30,40,no,g", "line 2: 8 cells under 6 headers"),
        ("project,cost,lifetime_years,harden_percent,shorter_percnt\na,5,30,40,5", "is nearly shorter_percent"),
        ("project,cost,harden_percent\na,5,40", "no header row has the column lifetime_years"),
        (HEADER, "no rows below the header"),
    ],
)
def test_a_fault_names_its_row(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


TREATMENTS = "project,cost,annual_cost,cost_per,lifetime_years,harden_percent,choose_one_of,where_kv,where_cause\n"


def candidates(tmp_path, rows, units):
    (tmp_path / "p.csv").write_text(TREATMENTS + rows)
    (tmp_path / "c.csv").write_text(units)
    return read_projects(str(tmp_path / "p.csv"), read_inventory(tmp_path / "c.csv", ["circuit", "cause"])).to_pylist()


def test_a_row_with_cost_per_is_a_candidate_on_each_unit(tmp_path):
    rows = "Bury,2M,100,oh miles,40,90,Rebuild,12,Tree\nSwitch,50k,,circuit,20,10,,,\nCrews,1M,,,10,5,,,"
    found = candidates(tmp_path, rows, "Circuit list\nkV,Feeder,OH Miles\n12.0,F1,1.250\n12,F2,0\n4,F3,7\n,Total,8.25")
    assert [(row["project"], row["cost"], row["annual_cost"], row["choose_one_of"]) for row in found] == [
        ("Bury F1", 2_500_000, 125, "Rebuild F1"),
        *((f"Switch F{number}", 50_000, 0, None) for number in (1, 2, 3)),
        ("Crews", 1_000_000, 0, None),
    ]
    assert json.loads(found[0]["filters"]) == {"circuit": ["F1"], "cause": ["Tree"]}


@pytest.mark.parametrize(
    ("per", "units", "message"),
    [
        ("mile", "circuit,miles\nF1,2", r'p.csv, line 2: cost_per is "mile".*Did you mean miles'),
        ("miles", "circuit,miles\nF1,-2", 'c.csv, line 2: miles of "F1" is "-2"'),
        ("miles", "circuit,miles\nF1,0", "No unit of c.csv both has some"),
        ("miles", "line,miles\nF1,2", "no header of the inventory is a column of the outages"),
        ("", "circuit,miles\nF1,2", "nothing uses the inventory"),
    ],
)
def test_a_fault_of_the_inventory(tmp_path, per, units, message):
    with pytest.raises(InputError, match=message):
        candidates(tmp_path, f"Bury,2M,,{per},40,90,,,", units)
