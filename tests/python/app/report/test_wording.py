import pytest

from grid_resilience.app.report import wording


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (None, "–"),
        (0, "0"),
        (0.39812, "0.398"),
        (0.00018, "0.000180"),
        (9.996, "10.0"),
        (-54.03, "−54.0"),
        (5774.07, "5,770"),
        (999_600, "1.00 million"),
        (1_498_761, "1.50 million"),
        (-2.5e9, "−2.50 billion"),
        (3.14159e-9, "3.14 × 10⁻⁹"),
        (1e300, "1.00 × 10³⁰⁰"),
    ],
)
def test_an_estimate_has_three_digits(value, text):
    assert wording.number(value) == text


@pytest.mark.parametrize(("value", "text"), [(1.04, "+1.0%"), (-9.96, "−10.0%"), (-0.04, "0.0%"), (0.04, "0.0%")])
def test_a_change_has_a_sign_unless_it_rounds_to_nothing(value, text):
    assert wording.change(value) == text


@pytest.mark.parametrize(
    ("value", "text"), [(-1234.5, "−$1,230"), (91.8, "$91.80"), (0.85, "$0.85"), (0.0242, "$0.0242")]
)
def test_money_has_its_sign_first_and_whole_cents(value, text):
    assert wording.money(value) == text


def test_a_range_needs_both_ends():
    row = {"alpha": 0.793, "alpha_low": 0.715, "alpha_high": 0.876}
    assert wording.span(row, "alpha") == "0.715 to 0.876"
    assert wording.span(row | {"alpha_high": None}, "alpha") == ""


@pytest.mark.parametrize(
    ("names", "text"),
    [
        ("a", "a"),
        ("ab", "a and b"),
        ("abcde", "a, b, c and 2 more"),
        (["Cook, Illinois", "Lake, Illinois", "Will"], "Cook, Illinois; Lake, Illinois; and Will"),
    ],
)
def test_a_list(names, text):
    assert wording.listed(list(names)) == text
