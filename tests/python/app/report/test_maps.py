"""The maps' labels, shades and scale bars, and how much a forecast covers, in a real browser."""

import math
import re

import pytest

from support.reader import DESKTOP, PHONE

DENSITY, FORECAST = "Outages in each 0.5 km square", "Outages expected"
AREA = "(parts) => parts.map((part) => part.getBBox()).reduce((sum, box) => sum + box.width * box.height, 0)"


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
def test_labels_name_the_areas_and_hide_little_of_the_map(reader, synthetic_report, width):
    reader.open(synthetic_report, "at=places", width)
    chart = reader.chart(DENSITY)
    [(outages,)] = synthetic_report.query("select outages from areas where area = 'MAST02'")
    labels = chart.locator(".annotation-text").all_text_contents()[:-1]
    if width == PHONE:
        assert labels == ["1", "2"]
        assert reader.text("#places .label-key li:nth-child(2)") == f"MAST02: {outages:,} outages"
    else:
        assert labels[1] == f"MAST02{outages:,} outages"
    hidden = chart.locator(".annotation:has(.annotation-arrow-g) .bg").evaluate_all(AREA)
    assert 0 < hidden < 0.03 * chart.locator(".nsewdrag").evaluate_all(AREA)


def test_every_map_has_a_scale_bar_of_the_length_that_it_says(reader, synthetic_report):
    page = reader.open(synthetic_report, "show=all&at=places")
    [(latitude,)] = synthetic_report.query("select avg(latitude) from outages")
    km_a_degree = 40_030 / 360 * math.cos(math.radians(latitude))
    titles = page.locator(".map").evaluate_all("(all) => all.map((map) => map.ariaLabel.slice('Chart: '.length))")
    assert len(titles) == 6
    for title in titles:
        chart = reader.chart(title)
        km, miles = map(float, re.findall(r"[\d.]+", chart.locator(".annotation-text").last.text_content()))
        west, east = chart.evaluate("(map) => map.layout.xaxis.range")
        bar, plot = (chart.locator(part).bounding_box()["width"] for part in (".shapelayer path", ".nsewdrag"))
        assert bar / plot * (east - west) * km_a_degree == pytest.approx(km, rel=0.02), title
        assert miles == pytest.approx(km * 0.621, rel=0.05)


@pytest.mark.parametrize("title", [FORECAST, "Hours until the last restore, if a storm came"])
def test_a_shade_means_the_same_for_every_storm_and_darker_is_more(reader, synthetic_report, title):
    legends, reds = [], {}
    for storm in ("wind-15", "wind-22", "precipitation-2.5"):
        reader.open(synthetic_report, f"storm={storm}&at=zones")
        keys = reader.chart(title).evaluate("(map) => map.data.filter((trace) => trace.meta.isKey)")
        legend = {key["fillcolor"]: key["name"] for key in keys if key["name"][0].isdigit()}
        assert set(legend.values()) <= set(reader.chart(title).locator(".legendtext").all_text_contents())
        legends.append(legend)
        for name, zone in reader.traces(title).items():
            value = float(name.split(": ")[1].split()[0].replace(",", ""))
            low, high, *_ = *map(float, re.findall(r"\d+", legend[zone["fillcolor"]].replace(",", ""))), math.inf
            assert low <= value <= high
            reds[value] = int(zone["fillcolor"][4:].split(",")[0])
    assert legends[0] == legends[1] == legends[2]
    by_value = [reds[value] for value in sorted(reds)]
    assert by_value == sorted(by_value, reverse=True)
    assert by_value[0] > by_value[-1]


def test_a_forecast_says_how_far_it_is_beyond_past_storms(reader, synthetic_report):
    reader.open(synthetic_report, "storm=wind-22")
    [(seen,)] = synthetic_report.query(
        "select distinct highest_observed_intensity from zone_forecasts where zone_id = 'wind/MAST02'"
    )
    assert f"{(22 - seen) * 2.23694:.1f} mph above any seen" in reader.text("#forecasts")
    assert "where all of the utility's past outages were" in reader.text("#forecasts")


def test_a_forecast_says_how_much_of_the_territory_it_covers(reader, synthetic_report, tmp_path):
    """Of 1,000 outages, 250 were in the zone with a forecast, 600 in one whose forecast lost, and 150 in none."""
    partly = """
        update areas set outages = 500;
        update zones set outages = if(station = 'MAST02', 250, 600), area_km2 = 120 where zone_kind = 'wind';
        update zone_forecasts set outages_skill_percent = -1 where zone_id = 'wind/USW00099001'
    """
    reader.open(synthetic_report.changed(tmp_path, partly), "storm=wind-18")
    said = "This forecast covers 1 zone (120 km²), where 25.0% of the utility's past outages were."
    assert said in reader.text("#forecasts")
    assert said in reader.clipboard(FORECAST)["text/plain"]
    assert {"In no zone", "No forecast"} <= set(reader.chart(FORECAST).locator(".legendtext").all_text_contents())
