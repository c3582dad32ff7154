"""What the opening page says, mostly of a utility that is small enough to work out by hand."""

import re

import pytest

from grid_resilience.settings import Settings


@pytest.mark.parametrize(
    "sentence",
    [
        "Unnamed utility 119 unplanned outages from 1 January 2024 to 9 April 2024.",
        "The record is shorter than a year, so its yearly rates carry the season.",
        "Source: the file outages.csv, whose origin is not stated.",
        # 980 + 1,000 + 604 customers out, and 6,000 hours.
        "In the recorded part of 2024 the average customer lost power 2.6 times, and was without power for 360 minutes",
        "The worst was 9 April 2024, with 3,020 hours without power, added up over customers.",
        "At its peak 604 customers had no power, and it took 5.0 hours",
        "How bad could it get? That cannot be told from this data.",
        "Next came “Gale” of 10 February 2024 (2,000 hours).",
        # Half an hour for each of 2,584 customers, 3.6525 times a year; at $2, against $1,000. The first scenario gains
        # $4,619 and this one $8,438.
        "Of the options with a cost, this gains the most: “crews” (restoration 0.5 h earlier).",
        "It would have spared customers 4,720 hours without power a year, or 283 minutes each.",
        "It returns $9.44 to customers for each $1 spent. An hour without power is valued at $2 for each customer.",
        "Without a cost, 1 other option cannot be compared with it.",
    ],
)
def test_an_answer(small_report, sentence):
    assert sentence in small_report.text()


def test_a_winning_scenario_that_erases_outages_says_so(small_report, tmp_path):
    found = "insert into findings by name select 'erases_outages' as code, 'crews' as subject, 'It erases.' as sentence"
    assert "How sure. It erases." in small_report.changed(tmp_path, found).text()


def test_real_data_is_not_called_synthetic_and_no_folder_is_named(small_report):
    assert "ynthetic" not in small_report.text()
    assert small_report.warehouse.parent.name not in small_report.path.read_text("utf-8")


def test_the_demo_names_itself_and_answers_every_question_without_a_setting_or_an_id(synthetic_report):
    text = synthetic_report.text()
    assert "Synthetic utility" in text
    assert "Synthetic data. These outages and this weather were generated." in text
    assert text.count("?") == text.count("How sure.") == 6
    assert re.findall(r"\w+_\w+|\d{4}-\d\d-\d\d|, line |SAIDI|ALCRI", text) == []
    assert [name for name in Settings.model_fields if f" {name}:" in text] == []
    assert synthetic_report.warehouse.parent.parent.name not in synthetic_report.data


def test_an_event_that_rests_on_few_records_is_not_the_worst(small_report, tmp_path):
    doubted = """
        update major_events set rests_on_few_records = true, worst_rank = null where name is null;
        update major_events set worst_rank = 1 where name = 'Gale'
    """
    text = small_report.changed(tmp_path, doubted).text()
    assert "The worst was “Gale” of 10 February 2024, with" in text
    assert "among 1 storm. Not counted as storms: 9 April 2024, whose hours rest on a few records" in text


@pytest.mark.parametrize(
    ("change", "sentence"),
    [
        ("net_present_value = null, benefit_cost_ratio = null", "spares customers the most: “unpriced”"),
        (
            "net_present_value = -net_present_value",
            "No option with a cost pays for itself. This loses the least: “slow”",
        ),
    ],
)
def test_the_best_option_where_none_is_shown_to_pay(small_report, tmp_path, change, sentence):
    assert sentence in small_report.changed(tmp_path, f"update scenario_economics set {change}").text()


@pytest.mark.parametrize(("lowest", "highest", "is_said"), [(90, 120, True), (150, 210, True), (100, 200, False)])
def test_a_choice_that_leaves_the_quoted_range_is_said(small_report, tmp_path, lowest, highest, is_said):
    moved = f"""
        update sensitivity
        set is_sensitive = false, base_low = 100, base_high = 200, lowest_value = {lowest}, highest_value = {highest}
    """
    assert ("other fair choices of method give" in small_report.changed(tmp_path, moved).text()) == is_said


def test_a_sensitive_benefit_and_a_failed_check_say_so(small_report, tmp_path):
    doubted = """
        update sensitivity set is_sensitive = true, lowest_value = 10, highest_value = 9000 where scenario = 'crews';
        insert into data_quality by name select 'wind_clock' as check_name, 'fail' as status, '' as message
    """
    text = small_report.changed(tmp_path, doubted).text()
    assert "it spares 4,720 hours, and other fair choices of method give 10.0 to 9,000" in text
    assert re.search(r"Do not rely on these findings\. The data failed these checks[^.]* wind clock\.", text)


@pytest.mark.parametrize(
    ("rate", "has_lost", "sentence"),
    [
        (-3, False, "Yes. In average weather, time without power fell by 3.0% a year from 2019 to 2024."),
        (3, False, "No, it is getting worse. In average weather, time without power rose by 3.0% a year"),
        (1, False, "There is no clear change."),
        (-3, True, "That cannot be told from this data. The weather on record did not explain the outages"),
    ],
)
def test_a_trend_is_claimed_only_when_it_is_clear(synthetic_report, tmp_path, rate, has_lost, sentence):
    trend = f"""
        update weather_adjusted_trends set change_percent_per_year = {rate}, is_worse_than_naive = {has_lost},
            change_percent_per_year_low = {rate - 2}, change_percent_per_year_high = {rate + 2};
        update weather_adjusted_years set is_worse_than_naive = {has_lost}
    """
    assert sentence in synthetic_report.changed(tmp_path, trend).text()


def test_a_year_that_is_worst_only_through_long_records_is_not_called_so(synthetic_report, tmp_path):
    years = synthetic_report.query(
        "select year, round(saidi_minutes)::int from reliability where area = 'all' and includes_major_event_days "
        "order by saidi_minutes desc"
    )
    (worst, minutes), (second, next_minutes) = years[:2]
    assert f"the worst {worst}, with {minutes}." in synthetic_report.text()
    long = f"""
        update sensitivity set value = 100, is_sensitive = true
        where year = {worst} and variation = 'without_long_records'
    """
    text = synthetic_report.changed(tmp_path, long).text()
    assert f"the worst {second}, with {next_minutes}." in text
    assert f"{worst} had {minutes} minutes, but is not called the worst" in text
