import numpy as np
import pyarrow as pa
import pytest

from grid_resilience.analysis.prices import OutagePrices
from grid_resilience.errors import InputError, SettingsError
from support.graph import Graph

HEADER = "customer_class,duration_hours,cost_per_customer\n"
MIX = {"Residential": 90, "small commercial industrial": 10}


def prices_of(classes, **settings):
    graph = Graph(outages="unread.csv", **settings)
    outages = pa.table({"price_class": classes, "price_per_hour": [2.0] * len(classes)})
    return OutagePrices.of(outages, graph.ref("inp_gridres__interruption_costs"), graph.settings)


def table(folder, text):
    (folder / "costs.csv").write_text(text, "utf-8")
    return str(folder / "costs.csv")


def test_the_published_table_is_interpolated_and_its_last_slope_continued():
    prices = prices_of(["RESIDENTIAL"] * 4 + ["", "farm"], interruption_costs="lbnl_2015", customer_mix=MIX)
    hours, customers = np.array([0, 2.5, 16, 24, 1, 1]), np.array([1, 1, 1, 10, 1, 1])
    mixed = 0.9 * 5.1 + 0.1 * 647
    assert prices.cost(customers, hours) == pytest.approx([3.9, 7.3, 32.4, 476, mixed, mixed])
    assert prices.beyond_table(customers, hours) == pytest.approx([0, 0, 0, 152, 0, 0])
    assert (prices.year, '"farm"' in prices.note) == (2013, True)


def test_the_published_table_is_converted_to_the_price_year():
    prices = prices_of(["residential", ""], interruption_costs="lbnl_2015", price_year=2024)
    assert prices.cost(np.ones(2), np.ones(2)) == pytest.approx([5.1 * 313.689 / 232.957, np.nan], nan_ok=True)
    assert "needs customer_mix" in prices.note


def test_a_year_that_we_do_not_carry_takes_the_index_given():
    prices = prices_of(["residential"], interruption_costs="lbnl_2015", price_year=2027, price_index={2027: 340})
    assert prices.cost(np.ones(1), np.ones(1)) == pytest.approx([5.1 * 340 / 232.957])
    assert prices.year == 2027


def test_the_published_classes_go_by_their_usual_names_too():
    mix = {"commercial": 1, "Medium and large": 1}
    prices = prices_of(["Commercial", "Industrial", ""], interruption_costs="lbnl_2015", customer_mix=mix)
    assert prices.cost(np.ones(3), np.ones(3)) == pytest.approx([647, 17804, (647 + 17804) / 2])
    assert '"Commercial" is priced as small_commercial_industrial.' in prices.note


def test_without_a_table_an_hour_has_its_price():
    assert prices_of(["", ""]).cost(np.array([3.0]), np.array([5.0]), np.array([1])) == pytest.approx([30])


@pytest.mark.parametrize(
    "text",
    [
        HEADER + 'all,2.5E+00,"$1,000.00"\nAll,1,400\n',
        "Customer Class;Duration (hours);Cost per customer\nall;1;400 €\nall;2,5;1.000\n",
    ],
)
def test_a_table_of_one_class_needs_no_mix_and_starts_at_nothing(tmp_path, text):
    prices = prices_of(["", ""], interruption_costs=table(tmp_path, text))
    assert prices.cost(np.ones(2), np.array([0.5, 3])) == pytest.approx([200, 1200])


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("", "no rows"),
        ("a,1,5\na,4,2\n", "line 3: 4 h costs a less"),
        ("a,1,5\na,1,6\n", "line 3: .* on line 2 too"),
        ("a,1,-5\n", 'line 2: cost_per_customer is "-5"'),
        ("a,30 min,5\n", 'line 2: duration_hours is "30 min"'),
        ("a,momentary,5\n", "only a momentary cost"),
        (",1,5\n", "customer_class is blank"),
    ],
)
def test_a_faulty_table_is_refused(tmp_path, rows, words):
    with pytest.raises(InputError, match=words):
        prices_of([""], interruption_costs=table(tmp_path, HEADER + rows))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"customer_mix": MIX}, "Set that"),
        ({"interruption_costs": "lbnl_2015", "customer_mix": {"residental": 1}}, "Did you mean residential"),
        ({"interruption_costs": "lbnl_2015", "price_year": 2040}, "from 2013 to 2025. For 2040, add price_index"),
        ({"price_index": {2026: 1.03}}, "not a rate or a factor"),
    ],
)
def test_prices_that_do_not_fit_together_are_refused(settings, words):
    with pytest.raises(SettingsError, match=words):
        prices_of([""], **settings)
