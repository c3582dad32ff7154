"""measured_effects against a hand calculation, a known truth and placebos."""

import json
from datetime import date

import numpy as np
import pandas as pd
import pytest

from grid_resilience.analysis.effects.table import effect_rows
from grid_resilience.analysis.effects.units import Outages, Project
from grid_resilience.analysis.stats.poisson import fit_poisson
from grid_resilience.app.cli.summary import effects as summary
from grid_resilience.errors import InputError
from support.extracts import write_csv
from support.graph import Graph

DAYS = 1200


def outages_of(unit, day, cause="Tree"):
    """Each has 10 customers out for 2 hours."""
    columns = {"circuit": np.asarray(unit).astype(str), "cause": np.broadcast_to(cause, len(day))}
    columns = {name: pd.Categorical(values) for name, values in columns.items()}
    return Outages(np.asarray(day), np.tile([1.0, 10, 20], (len(day), 1)), columns, DAYS)


def regular(halved_from, units=40):
    """Each unit has an outage every 10 days until day 800 and every 5 after, or half of those from its own day."""
    days = np.r_[0:800:10, 800:DAYS:5]
    pairs = [
        (unit, day)
        for unit in range(units)
        for count, day in enumerate(days)
        if day < halved_from.get(unit, DAYS) or count % 2
    ]
    return np.array(pairs).T


def programme(days, name="p", **where):
    return [Project(name, day, {"circuit": [str(unit)]} | where) for unit, day in days.items()]


def first_row(projects, outages):
    return next(effect_rows(projects, outages, seed=0))


STAGGERED = {0: 400, 1: 400, 2: 400, 3: 800, 4: 800, 5: 800}


def test_each_unit_is_measured_from_its_own_date():
    rows = list(effect_rows(programme(STAGGERED), outages_of(*regular(STAGGERED)), seed=0))
    assert [row["predicted_after"] for row in rows] == pytest.approx(np.array([1, 10, 20]) * (3 * 120 + 3 * 80))
    assert [row["change_percent"] for row in rows] == pytest.approx([-50] * 3)
    assert rows[0]["naive_change_percent"] == pytest.approx(100 * ((60 / 800 + 40 / 400) / (0.1 + 0.1) - 1))
    assert (rows[0]["treated_units"], rows[0]["untreated_units"], rows[0]["note"]) == (6, 34, None)


@pytest.mark.parametrize(("lacking", "untreated"), [(range(10), 34), (range(30, 40), 24)])
def test_an_areas_own_gap_is_no_effect(lacking, untreated):
    unit, day = regular(STAGGERED)
    area, is_covered = np.isin(unit, lacking).astype(int), np.ones((2, DAYS), bool)
    is_covered[1, 900:1100] = False
    kept = is_covered[area, day]
    outages = outages_of(unit[kept], day[kept])._replace(area=area[kept], is_covered=is_covered)
    row = first_row(programme(STAGGERED), outages)
    assert (row["change_percent"], row["untreated_units"]) == (pytest.approx(-50), untreated)


def test_a_cause_limits_the_outages_of_treated_and_untreated_units_alike():
    trees, others = regular(STAGGERED), regular({})
    outages = outages_of(*np.c_[trees, others], np.repeat(["Tree", "Bird"], [trees.shape[1], others.shape[1]]))
    assert first_row(programme(STAGGERED, cause=["tree"]), outages)["change_percent"] == pytest.approx(-50)
    assert first_row(programme(STAGGERED), outages)["change_percent"] == pytest.approx(-25)


def test_the_units_of_another_programme_are_not_untreated():
    others = dict.fromkeys(range(5, 15), 600)
    row = first_row(programme(STAGGERED) + programme(others, "other"), outages_of(*regular(others | STAGGERED)))
    assert (row["treated_units"], row["untreated_units"], row["change_percent"]) == (5, 25, pytest.approx(-50))
    assert "another programme treated too" in row["note"]


@pytest.mark.parametrize(
    ("projects", "units", "reason"),
    [
        (programme({0: 400, 1: 400}), 40, "Too few treated units"),
        (programme(STAGGERED), 25, "fewer than 20 untreated"),
        (programme(dict.fromkeys(range(6), 1100)), 40, "under 180 days"),
        (programme(dict.fromkeys(range(6), -5)), 40, "under 180 days"),
        (programme(dict.fromkeys(range(50, 56), 400)), 40, 'No outage has circuit "50"'),
        ([Project("p", 400, {"cause": ["Tree"]})], 40, "Nothing untreated"),
    ],
)
def test_what_cannot_be_measured_has_a_reason(projects, units, reason):
    row = first_row(projects, outages_of(*regular({}, units)))
    assert np.isnan([row["change_percent"], row["change_percent_low"], row["smallest_detectable_percent"]]).all()
    assert reason in row["note"]


def test_the_poisson_fit_gives_dobsons_published_coefficients():
    """Dobson (1990), page 93, as on R's help page for glm."""
    terms = np.c_[np.ones(9), np.tile(np.eye(3)[:, 1:], (3, 1))]
    found = fit_poisson(terms, np.array([18.0, 17, 15, 20, 10, 20, 25, 13, 12])).coefficients
    assert found == pytest.approx([3.0445, -0.4543, -0.2930], abs=1e-4)


def draw(random, rates):
    """From a rate for each unit and each of 40 months."""
    unit, month = np.divmod(np.repeat(np.arange(rates.size), random.poisson(rates).ravel()), 40)
    return unit, 30 * month + random.integers(30, size=len(month))


def is_found(row):
    return row["change_percent_high"] < 0 or row["change_percent_low"] > 0


def test_the_worst_units_improve_untreated_and_show_no_effect():
    random, rows = np.random.default_rng(0), []
    for _ in range(30):
        unit, day = draw(random, np.tile(random.gamma(10, 0.03, (200, 1)), 40))
        worst = np.argsort(-np.bincount(unit[day < 600]))[:20]
        rows.append(first_row(programme(dict.fromkeys(worst, 600)), outages_of(unit, day)))
    assert np.mean([row["naive_change_percent"] for row in rows]) < -20
    assert abs(np.mean([row["change_percent"] for row in rows])) < 8
    assert sum(map(is_found, rows)) <= 3


def test_storms_that_treated_neighbours_share_are_no_effect():
    random, found = np.random.default_rng(0), 0
    for _ in range(30):
        rates = random.gamma(4, 0.5, (100, 1)) * random.gamma(2, 0.5, (5, 40)).repeat(20, axis=0)
        found += is_found(first_row(programme(dict.fromkeys(range(20), 600)), outages_of(*draw(random, rates))))
    assert found <= 3


def test_the_smallest_detectable_cut_is_found_about_four_times_in_five():
    random, treated = np.random.default_rng(0), programme(dict.fromkeys(range(25), 600))
    rates = np.tile(random.gamma(8, 0.25, (100, 1)), 40)
    cuts = [first_row(treated, outages_of(*draw(random, rates)))["smallest_detectable_percent"] for _ in range(10)]
    rates[:25, 20:] *= 1 - np.mean(cuts) / 100
    assert 0.65 < np.mean([is_found(first_row(treated, outages_of(*draw(random, rates)))) for _ in range(50)]) < 0.97


def test_the_demos_true_effect_is_found(synthetic, synthetic_folder):
    truth = json.loads((synthetic_folder / "truth.json").read_text())["completed_programme"]
    rows = synthetic.records("measured_effects")
    assert [(row["programme"], row["treated_units"]) for row in rows] == [(truth["programme"], 18)] * 3
    assert all(row["change_percent_low"] < truth["change_percent"] < row["change_percent_high"] for row in rows)
    assert is_found(rows[-1])
    marts = synthetic.connection.cursor().execute("use resilience")
    assert f"outages {rows[-1]['change_percent']:.0f}% (" in next(summary.lines(marts))


def sheet(folder, *dates):
    rows = [{"Name": f"p{n}", "In-service date": day, "Where circuit": "A; B"} for n, day in enumerate(dates)]
    return write_csv(folder / "done.csv", rows)


@pytest.mark.parametrize(
    ("dates", "keys"),
    [
        (["2023-04-05", "5 April 2023"], {}),
        (["05/04/2023", "13/04/2023"], {}),
        (["4/5/2023", "4/13/2023 0:00"], {"date_order": "dmy"}),
        (["5/4/2023"], {"date_order": "dmy"}),
    ],
)
def test_dates_are_read_in_the_order_that_fits_the_sheet(tmp_path, dates, keys):
    row = Graph(completed_projects=sheet(tmp_path, *dates), **keys).records("inp_gridres__completed_projects")[0]
    assert (row["in_service"], json.loads(row["filters"])) == (date(2023, 4, 5), {"circuit": ["A", "B"]})


@pytest.mark.parametrize(
    ("dates", "message"),
    [
        (["2023-01-01", "soon"], 'line 3: in_service of "p1" is "soon", which is not a date'),
        (["4/5/2023"], "could be 2023-04-05 or 2023-05-04"),
        (["13/5/2023", "5/13/2023"], "line 3.*another order"),
    ],
)
def test_a_bad_date_names_its_row(tmp_path, dates, message):
    with pytest.raises(InputError, match=message):
        Graph(completed_projects=sheet(tmp_path, *dates)).build("inp_gridres__completed_projects")


def test_the_sheet_may_be_a_relation():
    graph = Graph(outages="unread.csv", completed_projects_relation="main.done")
    graph.connection.execute("create table done as select 'p' project, date '2023-04-05' in_service, 7 where_circuit")
    (row,) = graph.records("inp_gridres__completed_projects")
    assert (row["in_service"], row["filters"]) == (date(2023, 4, 5), '{"circuit": ["7"]}')


def test_a_term_that_sets_the_zeros_apart_has_no_fit():
    terms = np.c_[np.ones(4), [0, 0, 1, 1]]
    assert not fit_poisson(terms, np.array([1.0, 3, 0, 0])).has_settled
    assert fit_poisson(terms, np.array([1.0, 3, 0, 1])).has_settled
