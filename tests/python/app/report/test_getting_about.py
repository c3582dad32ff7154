"""Addresses, links, menus, Back, the keyboard's focus and the folded appendix, in a real browser."""

import pytest

from support.reader import PHONE

NEAR_THE_TOP = pytest.approx(16, abs=2)


def test_menus_are_linked_work_by_keyboard_and_live_in_the_address(reader, synthetic_report):
    page = reader.open(synthetic_report, "at=scenario")
    page.select_option("#scenario-scenario", "trimming")
    page.focus("#reliability-area")
    top = reader.top("#reliability-area")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("ArrowDown")
    assert page.evaluate("document.activeElement.id") == "reliability-area"
    assert reader.top("#reliability-area") == pytest.approx(top, abs=1)
    assert page.url.endswith("#scenario=trimming&area=MAST02&at=reliability")
    page.reload()
    assert reader.top("#reliability-area") == pytest.approx(top, abs=1)
    assert set(page.locator("select[name=area]").evaluate_all("(all) => all.map((menu) => menu.value)")) == {"MAST02"}
    assert "40% fewer outages, where cause = Tree." in reader.text("#scenario")

    page.select_option("#reliability-area", "all")
    [(event, peak)] = synthetic_report.query(
        "select major_event_id, peak_customers_out from major_events where worst_rank = 3"
    )
    page.locator("#events tbody a").nth(2).press("Enter")
    assert page.is_visible("#event > h2:focus")
    assert f"{peak:,} customers out at the peak" in reader.text("#event")
    page.locator("#opening a[href$='at=plan']").first.press("Enter")
    assert page.is_visible("#plan > h2:focus")
    assert page.url.endswith(f"#scenario=trimming&area=all&event={event}&at=plan")


@pytest.mark.parametrize(("menu", "view"), [("#forecasts-storm", "#forecasts"), ("#zones-storm", "#zones-storm")])
def test_an_address_copied_after_a_menu_opens_at_its_view(reader, synthetic_report, menu, view):
    page = reader.open(synthetic_report, "at=zones")
    page.select_option(menu, "wind-22")
    copied = page.url.partition("#")[2]
    reader.open(synthetic_report)
    assert page.evaluate("scrollY") == 0
    reader.open(synthetic_report, copied)
    assert page.input_value(menu) == "wind-22"
    assert 0 < reader.top(view) < 100


def test_a_choice_that_another_puts_out_of_reach_leaves_the_address_unremarked(reader, synthetic_report):
    page = reader.open(synthetic_report, "area=MAST02&at=curves")
    page.select_option("#curves-curve", index=1)
    page.select_option("#curves-area", "USW00099001")
    assert page.url.endswith("#area=USW00099001&at=curves")
    assert reader.text("#missing") == ""


def test_a_link_to_what_is_not_there_says_so_and_names_what_is_shown(reader, synthetic_report):
    page = reader.open(synthetic_report, "area=<b>nowhere&event=never&scenario=constructor&at=nothing")
    said = reader.text("#missing")
    assert "area “<b>nowhere”, which is not in this report. Shown instead: The whole utility." in said
    assert [f"“{asked}”" in said for asked in ("never", "constructor", "nothing")] == [True] * 3
    assert page.input_value("#reliability-area") == "all"
    [(worst,)] = synthetic_report.query("select major_event_id from major_events where worst_rank = 1")
    assert page.input_value("#event-event") == worst

    reader.open(synthetic_report, "storm=hail&at=forecasts", PHONE)
    notice = page.locator("#missing").bounding_box()
    assert 0 == notice["y"] < notice["height"] <= reader.top("#forecasts")
    page.select_option("#forecasts-storm", "wind-22")
    assert reader.text("#missing") == ""


def test_a_page_opens_at_the_view_of_its_address(reader, small_report):
    reader.page.goto("about:blank")
    page = reader.open(small_report, "event=2024-02-10")
    assert reader.top("#event") == NEAR_THE_TOP
    assert reader.text("#missing") == ""
    reader.open(small_report, "reliability")
    assert page.url.endswith("#event=2024-02-10&at=reliability")


def test_a_link_works_a_second_time_and_adds_no_second_step_back(reader, small_report):
    page = reader.open(small_report)
    for _ in range(2):
        page.click("nav a[href$='at=events']")
        assert reader.top("#events") == NEAR_THE_TOP
    page.go_back()
    assert page.url.endswith("#")


def test_back_and_forward_return_to_the_place_and_the_link(reader, small_report):
    page = reader.open(small_report, "at=events")
    page.evaluate("scrollBy(0, -123)")
    page.locator("#events").get_by_role("link", name="Gale").press("Enter")
    assert reader.top("#event") == NEAR_THE_TOP
    page.go_back()
    assert reader.top("#events") == pytest.approx(16 + 123, abs=2)
    assert page.inner_text(":focus") == "Gale"
    assert page.input_value("#event-event") == "2024-04-09"
    page.go_forward()
    assert reader.top("#event") == NEAR_THE_TOP
    assert page.input_value("#event-event") == "2024-02-10"


def test_a_storm_shown_alone_opens_on_its_name_with_the_focus(reader, small_report):
    page = reader.open(small_report, "event=2024-02-10", PHONE)
    page.get_by_role("link", name="Show it alone").press("Enter")
    assert page.evaluate("scrollY") == 0
    assert page.inner_text(":focus").startswith("Gale")
    assert 0 < reader.top(":focus") < 600
    page.get_by_role("link", name="Back to the whole report").press("Enter")
    assert page.is_visible("#event > h2:focus")
    assert reader.top("#event") == NEAR_THE_TOP


def test_a_name_typed_into_a_menu_is_read_whole(reader, small_report):
    """Letter by letter, the last of "crews" would pick "slow"."""
    page = reader.open(small_report, "scenario=unpriced&at=scenario")
    page.focus("#scenario-scenario")
    page.keyboard.type("crews")
    assert page.input_value("#scenario-scenario") == "crews"
    assert "0.5 h earlier" in reader.text("#scenario")


def test_a_phone_has_a_way_back_to_the_contents(reader, small_report):
    page = reader.open(small_report, "at=risk", PHONE)
    way = page.get_by_role("link", name="Contents").bounding_box()
    page.mouse.click(way["x"] + 5, way["y"] + way["height"] / 2)
    assert reader.top("nav") == NEAR_THE_TOP
    assert page.inner_text(":focus") == "Contents"


def test_the_appendix_is_folded_and_undrawn_until_a_part_is_asked_for(reader, small_report):
    page = reader.open(small_report)
    page.reload()
    assert reader.faults() == []
    assert page.locator("#appendix .chart").count() > 5
    assert page.locator("#appendix svg, #appendix table:visible").count() == 0
    page.click("nav a[href$='at=wind']")
    assert reader.faults() == []
    assert reader.top("#wind") == NEAR_THE_TOP
    assert page.locator("#appendix svg").count() == page.locator("#wind svg").count() > 0
    for is_open in (True, False):
        page.press("#checks h2 button", "Enter")
        assert page.is_visible("#checks table >> nth=0") == is_open
        assert page.get_attribute("#checks h2 button", "aria-expanded") == str(is_open).lower()


def test_printing_takes_the_part_asked_for_and_leaves_the_reader_where_they_were(reader, small_report):
    page = reader.open(small_report, "at=method")
    every = page.locator("section").evaluate_all("(all) => all.map((part) => part.id)")
    main = every[: every.index("indices")]
    page.evaluate("window.print = () => {}; null")
    for button, wanted in (
        ("Print with the appendix", every),
        ("Print the main part", main),
        (None, [*main, "method"]),
    ):
        if button:
            page.get_by_role("button", name=button).press("Enter")
        assert reader.printed()[1:] == ([], wanted)
        assert page.locator("#appendix section:not(.folded)").get_attribute("id") == "method"
        assert 0 <= reader.top("nav p") < 900
