"""What the report says, in a real browser: each question has an answer, and each word and figure one meaning."""

import re

import pytest

from grid_resilience.app.report import wording
from grid_resilience.settings import Settings
from support.graph import MARTS

MAIN = "header, main > section"
JARGON = (
    r"\w+_\w+|major events?\b(?! day)|resampl|spans zero|95% interval|Poisson|least.squares|\bfits?\b|CVaR|SALEDI|ALCRI"
    r"|large event|median|percentile|logarithm|naive|return period"
)


def main_part(reader):
    """With the rows that shortened tables hide, and the choices of the menus."""
    return " ".join(
        " ".join(
            reader.page.locator(MAIN).locator("h2, h3, h4, p, li, th, td, figcaption, option").all_text_contents()
        ).split()
    )


def cells(reader, title):
    """Each row, by its headers without their units."""
    header, *lines = reader.copied(title)
    return [dict(zip((re.sub(r" \((\$|%)\)", "", name) for name in header), line, strict=True)) for line in lines]


def column(rows, name):
    return [float(row[name]) for row in rows]


@pytest.mark.parametrize("choices", ["", "area=MAST02"])
def test_the_main_part_has_no_name_of_a_setting_or_table_and_no_term_of_statistics(reader, synthetic_report, choices):
    reader.open(synthetic_report, choices)
    text = main_part(reader)
    assert re.findall(JARGON, text, re.IGNORECASE) == []
    assert [name for name in (*Settings.model_fields, *MARTS) if f" {name}:" in text or f"table {name}" in text] == []
    assert text.count("A storm is a run of days") == text.count("A major event day is one") == 1


def test_what_the_main_part_leaves_out_is_in_the_appendix(reader, synthetic_report):
    reader.open(synthetic_report, "show=all")
    assert "T_MED uses this year itself" in reader.text("#notes")
    assert "Poisson fit" in reader.text("#notes")
    assert "SALEDI" in reader.text("#large-events")
    assert "ASAI" in reader.text("#indices")


def test_risk_has_a_size_a_frequency_and_a_range_and_the_bad_year_with_the_plan(reader, synthetic_report):
    reader.open(synthetic_report)
    [(storms, years)] = synthetic_report.query(
        "select count(*), (select max(period_years) from areas) from major_events where peak_customers_out >= 10000"
    )
    opening = reader.text("#opening")
    assert f"puts 10,000 or more customers out at once comes {storms / years:.2f} times a year" in opening
    assert re.search(rf"The record has {storms} such storms, so the long-run rate may be from [\d.]+ to", opening)
    drawn = reader.traces("Storms a year in the whole utility, by size")["Storms"]
    assert drawn["y"][drawn["x"].index(10_000)] == pytest.approx(storms / years, 1e-3)

    levels = dict(
        synthetic_report.query(
            "select scenario, saidi_minutes from bad_years where area = 'all' and return_period_years = 10"
        )
    )
    assert f"that bad year has {levels['plan']:.0f} minutes in place of {levels['history']:.0f}" in opening
    assert f" 10 {levels['history']:.0f} {levels['plan']:.0f}" in reader.text("#risk")


def test_the_plan_has_its_own_figures_and_its_two_kinds_of_hours_are_told_apart(reader, synthetic_report):
    reader.open(synthetic_report, "at=sensitivity")
    [(ratio, *hours)] = synthetic_report.query(
        "select benefit_cost_ratio, expected_customer_hours_avoided_per_year, "
        "historic_customer_hours_avoided_per_year from portfolio"
    )
    expected, historic = map(wording.number, hours)
    plan = reader.text("#plan")
    assert f"$170 million to build, of a budget of $170 million {expected} customer hours spared a year" in plan
    assert f"${ratio:.2f} returned on each $1" in plan
    assert f"On the record as it happened, the plan would have spared {historic} a year" in plan
    assert "At least 30.0% of the cost where disadvantaged is yes" in plan
    assert "At most 300 overhead miles each year" in plan
    assert column(cells(reader, "The schedule"), "Budget") == [68e6, 51e6, 51e6]
    assert expected in reader.text("#opening")
    assert historic not in reader.text("#opening")
    assert f"Those to expect are {expected} a year." in reader.text("#sensitivity")


def test_any_budget_has_its_projects_with_their_assumed_effects(reader, synthetic_report):
    page = reader.open(synthetic_report)
    page.select_option("#plan-budget", label="The best set for $85.0 million")
    projects = cells(reader, "The projects for $85.0 million")
    chosen = synthetic_report.query("select project, build_year::varchar from frontier_projects where budget = 85e6")
    assert {(row["Project"], row["Built in"]) for row in projects} == set(chosen)
    assert {row["Assumed effect"] for row in projects if row["Project"].startswith("Bury")} == {"85% fewer outages"}
    hours = column(projects, "Customer hours spared a year")
    assert hours == sorted(hours, reverse=True)


def test_without_a_budget_the_candidates_show_the_figure_that_ranks_them(reader, synthetic_report, tmp_path):
    unplanned = """
        update portfolio set budget = null, projects = null, cost = null;
        update project_benefits set is_selected = null, build_year = null;
        delete from portfolio_years
    """
    reader.open(synthetic_report.changed(tmp_path, unplanned))
    assert "No budget was given, so there is no plan." in reader.text("#plan")
    gains = column(cells(reader, "The candidates, best for their cost first"), "Gain on each $1 to build")
    assert len(gains) == 288
    assert gains == sorted(gains, reverse=True)


def test_every_return_says_its_price(reader, synthetic_report):
    page = reader.open(synthetic_report)
    parts = page.locator("main > section, main > section .table").all_inner_texts()
    returns = [part for part in parts if re.search(r"each \$1\b|less costs", part)]
    assert len(returns) > 4
    assert [part[:60] for part in returns if "valued at $400" not in part] == []


def test_the_storms_are_ranked_in_the_area_chosen_wherever_they_are_ranked(reader, synthetic_report):
    area = "USW00099001"
    own = synthetic_report.query(
        f"""
        select major_event_id, sum(customer_hours) as hours from outages
        where area = '{area}' and major_event_id is not null group by all order by hours desc
        """
    )
    assert [own[0][:1]] != synthetic_report.query("select major_event_id from major_events where worst_rank = 1")
    page = reader.open(synthetic_report, f"area={area}&at=curves")
    storms = cells(reader, "Storms, most customer hours first")
    assert column(storms, "Customer hours") == pytest.approx([hours for _, hours in own])
    assert page.input_value("#event-event") == own[0][0]
    events = cells(reader, "The largest event in each of the area's worst storms")
    assert [row["Part of the storm"] for row in events] == [row["Storm"] for row in storms[:5]]
    for part in ("#event", "#plan", "#effects"):
        assert "the whole utility, and not SYNTHETIC AIRPORT alone" in reader.text(part)


def test_an_areas_minutes_are_called_its_share_and_its_causes_add_up_to_them(reader, synthetic_report):
    reader.open(synthetic_report, "area=MAST02")
    share = reader.traces("The area's share of the utility's SAIDI")["All days"]
    causes = reader.traces("Causes, year by year").values()
    for year, minutes in zip(share["x"], share["y"], strict=True):
        assert sum(cause["y"][cause["x"].index(year)] for cause in causes) == pytest.approx(minutes)
    assert "Minutes per utility customer" in reader.text("#reliability")
    assert "They are its share of the utility's figures" in reader.text("#reliability")


def test_each_clock_of_restoration_says_what_it_starts_from(reader, small_report):
    """Every customer was out for 2 hours. The 18th of 20 outages was restored 1.9 hours after the peak."""
    reader.open(small_report, "event=2024-02-10")
    assert column(cells(reader, "Restoration, timed from the storm's peak"), "Hours to 90%") == [1.9]
    assert column(cells(reader, "Restoration, timed for each customer"), "In 8 h") == [100]


@pytest.fixture(scope="module")
def amended(small_report, tmp_path_factory):
    """The small utility with a gap, a changed filing, reports of its gale, and its other storm in doubt."""
    statements = """
        insert into coverage values ('all', '2024-03-01', '2024-03-10', 10, false, 'Is a file missing?');
        insert into findings by name
        select 'filing_restated' as code, 'spring' as subject, 'SAIDI of 2024 went from 300.0 to 360.0.' as sentence;
        insert into restatements by name
        select 'spring' as filing, 'saidi_minutes' as figure, 'all' as area, 2024 as year,
            true as includes_major_event_days, 300 as filed_value, 360 as value, 60 as from_records;
        insert into storm_record_impacts (event_type, reported_wind_mph, started_at, ended_at) values
            ('High Wind', 60, '2024-02-10 11:00', '2024-02-10 13:00'),
            ('High Wind', 75, '2024-02-10 12:00', '2024-02-10 13:00'),
            ('Hail', null, '2024-02-10 12:00', '2024-02-10 13:00'),
            ('Tornado', 99, '2024-02-12 12:00', '2024-02-12 13:00');
        update major_events set rests_on_few_records = name is null, worst_rank = if(name is null, null, 1)
    """
    return small_report.changed(tmp_path_factory.mktemp("amended"), statements)


def test_what_has_changed_since_the_filing_and_what_the_record_lacks(reader, amended):
    reader.open(amended)
    assert "since the last filing? Figures that were filed have changed. SAIDI of 2024" in reader.text("#opening")
    assert "spring 2024 SAIDI (minutes) 300.0 360.0 60.0" in reader.text("#record")
    assert "1 to 10 March 2024 The whole utility 10 Nothing to go by" in reader.text("#record")


def test_a_storm_has_its_kind_its_strongest_report_and_one_count_to_rank_in(reader, amended):
    reader.open(amended)
    for part in ("#opening", "#event"):
        assert "Weather reports name high wind and hail, with wind of up to 75 mph." in reader.text(part)
    assert re.findall(r"(?:among|ranks 1 of) (\d+) storm", main_part(reader)) == ["1", "1"]


def test_a_report_from_counts_speaks_of_its_counties(reader, counts_report):
    reader.open(counts_report)
    text = main_part(reader).replace("Synthetic utility", "").replace("describes a real utility", "")
    assert "outages in all the counties stood" in text
    assert re.findall(r"utility|\barea", text, re.IGNORECASE) == []
    assert re.findall(JARGON, text, re.IGNORECASE) == []
