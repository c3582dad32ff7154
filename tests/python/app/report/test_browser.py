"""A reader's jobs, in a real browser. The tests share one page, and those of one report stand together."""

import re
from collections import Counter
from importlib.resources import files

import numpy as np
import pytest

from grid_resilience.app.report import wording
from grid_resilience.app.report.page import SCRIPTS
from support.reader import PHONE
from support.study_charts import CHOICES, MAPS, SERIES


def test_every_kind_of_choice_draws(reader, synthetic_report):
    page = reader.open(synthetic_report, "show=all")
    assert reader.faults() == []
    assert page.locator(".chart:visible").count() > 20
    for choices in ("scenario=windier_1_mph&storm=wind-35", "area=MAST02&scenario=stronger_poles_3&storm=wind-22"):
        reader.open(synthetic_report, f"{choices}&show=all")
        assert reader.faults() == []


def test_the_studies_charts_draw_their_marts(reader, synthetic_report):
    page = reader.open(synthetic_report, f"{CHOICES}&show=all")
    charts = page.locator("#wind, #large-events, #curves, #zones").locator(".chart")
    titles = charts.evaluate_all("(all) => all.map((chart) => chart.ariaLabel.slice('Chart: '.length))")
    assert set(titles) <= {*SERIES, *MAPS}
    for title, series in SERIES.items():
        traces = reader.traces(title)
        for name, query in series.items():
            [trace] = [trace for drawn, trace in traces.items() if drawn.split(", α")[0] == name]
            drawn, mart = np.array([trace["x"], trace["y"]], float).T, np.array(synthetic_report.query(query), float)
            drawn = drawn[np.isfinite(drawn).all(axis=1)]
            assert len(drawn) > 1, (title, name)
            # The file keeps four digits, and may leave points out.
            astray = [point for point in drawn if not np.isclose(mart, point, 1e-3, 1e-9).all(axis=1).any()]
            assert astray == [], (title, name)
    for title, query in MAPS.items():
        # A name is clipped after 39 letters.
        names = {name[:39] for name in reader.traces(title)}
        assert names == {name[:39] for (name,) in synthetic_report.query(query)}, title


def test_the_bound_that_is_quoted_is_the_one_drawn(reader, synthetic_report):
    reader.open(synthetic_report, f"{CHOICES}&at=curves")
    bound = reader.traces("The recommended forecast")["95% bound"]
    assert f"no more than {wording.number(bound['y'][bound['x'].index(100)], 2)}." in reader.text("#curves")


def test_the_plan_has_its_budget_projects_backtest_and_effects(reader, synthetic_report):
    reader.open(synthetic_report)
    assert reader.traces("What each budget buys")["The plan"]["x"] == [170_000_000]
    chosen = {name for (name,) in synthetic_report.query("select project from project_benefits where is_selected")}
    assert {line[0] for line in reader.copied("The projects of the plan")[1:]} == chosen
    reader.open(synthetic_report, "at=candidates")
    assert len(reader.copied("Promised and delivered")) == len(reader.copied("Measured effects")) == 4


def test_a_forecast_from_precipitation_names_its_own_fits(reader, synthetic_report):
    reader.open(synthetic_report, "storm=precipitation-2.5")
    assert "by precipitation curve" in reader.text("#forecasts")
    assert "wind curve" not in reader.text("#forecasts")


def test_a_phone_needs_no_sideways_scrolling_and_paper_gets_the_main_part_whole(reader, synthetic_report):
    page = reader.open(synthetic_report, "show=all", PHONE)
    assert reader.faults() == []
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE
    reader.open(synthetic_report, width=PHONE)
    pages, faults, sections = reader.printed("Letter")
    assert pages <= 10
    assert faults == []
    assert (sections[0], sections[-1]) == ("opening", "forecasts")


def test_a_storm_prints_alone_on_one_page(reader, synthetic_report):
    page = reader.open(synthetic_report, "scenario=trimming")
    page.evaluate("window.print = () => {}; null")
    page.get_by_role("button", name="Print this page").press("Enter")
    assert reader.printed("Letter") == (1, [], ["event"])
    assert page.is_visible("#opening")
    reader.open(synthetic_report, "show=event")
    assert page.locator("section:visible").count() == 1
    for part in (
        "Synthetic utility",
        "Wind at",
        "Restoration, timed for each customer",
        "By cause",
        "By area",
        "What the plan and each scenario would",
    ):
        assert part in reader.text()


def test_the_three_levers_stand_beside_the_base_values(reader, small_report):
    """The storm is the one large event. A tenth of its 40 outage hours is 12 minutes off each of 20 outages."""
    reader.open(small_report, "at=wind")
    assert "brings every restore 12.0 minutes forward" in reader.text("#wind")
    header, *lines = reader.copied("Hardening, earlier and faster restoration at the same cut")
    [line] = [
        dict(zip(header, line, strict=True)) for line in lines if line[:2] == ["Outage hours", "Large (16 or more)"]
    ]
    levers = [f"{name} (%)" for name in ("Hardening", "Earlier restoration", "Faster restoration")]
    figures = [float(line[name]) for name in ("Mean as it happened", *levers)]
    assert figures == pytest.approx([40, -10, -10, -10])


def test_a_storms_page_by_hand(reader, small_report):
    reader.open(small_report, "event=2024-02-10&scenario=crews&show=all")
    # The last outage starts at 12:57. The 18th is restored at 14:51, and half an hour is a quarter of each.
    for words in (
        "Gale, 10 February 2024 1,000 customers out at the peak 1.9 hours from the peak to 90% restored",
        "It ranks 2 of 2 storms in the whole utility, by customer hours. The peak came on 10 February 2024 at 12:57",
        "2,000 customer hours without power $4,000 cost to customers",
        "unpriced Outages 90% shorter 1,800 90.0% 200 $3,600 crews Restoration 0.5 h earlier 500 25.0% 1,000 $1,000 "
        "slow Restoration 0.25 h earlier 250 12.5% 1,000 $500",
    ):
        assert words in reader.text("#event")
    curve = reader.traces("Customers out")["Customers out"]
    assert (curve["x"][0], curve["y"][0], max(curve["y"]), curve["y"][-1]) == ("2024-02-10 12:00", 50, 1000, 0)
    assert set(reader.traces("Wind at S (mph)")["Wind"]["y"]) == {30}
    # Small events lose 490 + 302 of 4,000 customer hours, and the storm 500 of 2,000.
    assert "Customer hours −19.8% −25.0% −21.5%" in reader.text("#scenario")
    assert "20 1,000 2,000" in reader.text("#curves")


def test_restoration_is_set_against_its_target(reader, small_report):
    """All but the last outage's 604 of 2,584 customers were back in 3 hours."""
    reader.open(small_report)
    assert "2024* 76.6% ✗ missed 90%" in reader.text("#reliability")


def test_doubtful_figures_say_so(reader, small_report, tmp_path):
    doubted = """
        update major_events set rests_on_few_records = true, worst_rank = null where name is null;
        update sensitivity set is_sensitive = true, lowest_value = 1, highest_value = 50 where figure = 'f_large'
    """
    reader.open(small_report.changed(tmp_path, doubted), "event=2024-04-09&show=all")
    assert "These days rest on a few records, so they are not counted as a storm" in reader.text("#event")
    assert [line[0] for line in reader.copied("Storms, most customer hours first")[1:]] == ["Gale"]
    assert "sensitive: 1.00 to 50.0" in reader.text("#large-events")


def test_names_that_look_like_markup_or_formulas_stay_text(reader, markup_report, markup):
    page = reader.open(markup_report, "show=all", PHONE)
    assert reader.faults() == []
    assert page.title() == f"{markup}: grid resilience report"
    assert page.locator("#reliability-area option").all_inner_texts() == ["The whole utility", markup, "<script>"]
    assert f"Benefit curve of {markup}" in page.locator("h4").all_inner_texts()
    assert markup in page.locator("#places .label-key li").first.inner_text()
    assert markup[:20] in page.locator("#reliability .legendtext").last.text_content()
    assert [line[0] for line in reader.copied("The areas, most")] == ["Area", f"'{markup}", "<script>"]
    page.select_option("#reliability-area", index=1)
    copied = page.url.partition("#")[2]
    reader.open(markup_report)
    reader.open(markup_report, copied)
    assert page.input_value("#wind-area") == markup
    reader.chart(page.inner_text("#places h4 >> nth=0"))
    assert markup[:20] in page.locator("#places .annotation-text", has_text="outages").first.text_content()
    assert page.locator("main b:not(.certainty b), main script").count() == 0


def test_a_section_with_nothing_to_say_is_left_out(reader, thin_reports):
    for report in thin_reports.values():
        page = reader.open(report, "show=all", PHONE)
        assert reader.faults() == []
        assert page.locator("#plan, #effects, #forecasts, #places").count() == 0
        assert page.locator("#zones > :not(h2)").count() == page.locator("#zones > .note").count() == 1
        assert "No wind readings cover the record." in reader.text("#wind")
        assert page.locator("nav a").count() == page.locator("main section:not(#opening)").count() > 3


def test_counts_of_customers_out_have_nothing_that_needs_single_outages(reader, counts_report):
    reader.open(counts_report, "show=all")
    assert reader.faults() == []
    assert "All the counties, worst first" in reader.text("#places")
    assert "customers out at the peak" in reader.text("#event")
    headings = " ".join(reader.page.locator("h2, h4, thead th").all_inner_texts())
    assert re.findall("SAIFI|CAIDI|Cause|Outages|[Cc]ircuit", headings) == []


def test_the_browser_writes_numbers_as_the_opening_page_does(reader):
    values = [None, 0, 0.00018, 0.125, 0.85, 1.04, -0.04, 9.996, -54.03, 228.5, 5774.07, 999_600, -2.5e9, 3.14159e-9]
    source = (files("grid_resilience.app.report") / "assets" / "wording.js").read_text("utf-8")
    for name in ("number", "money", "percent", "change"):
        script = f"(values) => {{ const known = (v) => v !== null; {source}; return values.map((v) => {name}(v)); }}"
        assert reader.page.evaluate(script, values) == list(map(getattr(wording, name), values))


def test_no_two_scripts_declare_one_name():
    """They share a scope, in which a second function would replace the first in silence."""
    assets = files("grid_resilience.app.report") / "assets"
    source = "\n".join((assets / f"{name}.js").read_text("utf-8") for name in SCRIPTS)
    names = Counter(re.findall(r"^(?:async )?(?:function|const|let) (\w+)", source, re.MULTILINE))
    assert len(names) > 100
    assert [name for name, times in names.items() if times > 1] == []
