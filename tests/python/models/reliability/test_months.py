from datetime import date

import pytest

from support.graph import Graph


def test_months_by_hand(tmp_path):
    # The second outage starts on 31 January in Chicago, which is 1 February in UTC.
    (tmp_path / "outages.csv").write_text(
        "start,restore,customers\n"
        "2024-01-10 10:00,2024-01-10 11:00,100\n"
        "2024-01-31 23:00,2024-02-01 01:00,50\n"
        "2024-03-05 10:00,2024-03-05 10:30,200\n"
    )
    graph = Graph(outages=tmp_path / "outages.csv", timezone="America/Chicago", customers_served=1000)
    rows = graph.rows(
        "select month, saidi_minutes, saifi, days_covered, is_part_month from {{ ref('monthly_reliability') }} "
        "where includes_major_event_days order by month"
    )
    assert rows == [
        (date(2024, 1, 1), 12, 0.15, 22, True),
        (date(2024, 2, 1), 0, 0, 29, False),
        (date(2024, 3, 1), 6, 0.2, 5, True),
    ]


def test_the_months_add_up_to_the_years(synthetic):
    query = (
        "select sum(saidi_minutes), sum(interruptions), sum(major_event_days) from {} "
        "group by area, year, includes_major_event_days order by area, year, includes_major_event_days"
    )
    months, years = (synthetic.rows(query.format(synthetic.build(t))) for t in ("monthly_reliability", "reliability"))
    assert years
    assert months == [pytest.approx(year) for year in years]
