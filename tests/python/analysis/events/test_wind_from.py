"""`wind_from: nearest`."""

import pandas as pd
import pytest

from support.extracts import write_outages, write_wind
from support.graph import Graph

HOURS_PER_YEAR = 365.25 * 24


def test_a_district_uses_each_station_as_its_own_area_would(tmp_path):
    """West reads 10 mph for 10 hours, East 30 mph for the first 5. The last outage is near neither."""
    places = [(0, -100), (60, -100), (600, -100), (120, -98), (180, -90)]
    rows = [{"start": t, "restore": t + 30, "latitude": 40, "longitude": x, "district": "D"} for t, x in places]
    keys = {
        "outages": write_outages(tmp_path / "outages.csv", rows),
        "weather": [
            write_wind(
                tmp_path / f"{name}.csv", [(60 * h, mph) for h in range(hours + 1)], name, latitude=40, longitude=x
            )
            for name, mph, hours, x in (("West", 10, 10, -100), ("East", 30, 5, -98))
        ],
    }
    nearest = Graph(**keys, area_by="district", wind_from="nearest")
    found = [(row["area"], row["station"], row["wind_mph"]) for row in nearest.records("outages")]
    assert found == [("D", "West", 10)] * 3 + [("D", "East", 30), ("D", None, None)]
    rates = [(row["area"], row["outages"], row["exposure_hours"]) for row in nearest.records("outage_rates")]
    assert rates == [("East", 1, 5), ("West", 3, 10)]
    assert set(nearest.frame("outage_rate_fits").area) == {"East", "West"}
    pd.testing.assert_frame_equal(nearest.frame("outage_rates"), Graph(**keys).frame("outage_rates"))
    # 3 in 10 hours and 1 in 5 are 4 in 8.
    [area] = nearest.records("areas")
    assert (area["station"], area["outages_with_wind"]) == ("West", 4)
    assert area["wind_covered_years"] == pytest.approx(8 / HOURS_PER_YEAR)
