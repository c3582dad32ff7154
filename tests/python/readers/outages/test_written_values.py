"""The macros that read numbers and times as people write them."""

from functools import cache

import duckdb
import pytest

from grid_resilience.app.warehouse.build import compiled_sql
from support.outage_files import at

sql_of = cache(compiled_sql)


def evaluate(expression, texts):
    query = sql_of(f"select t, {expression} from (select unnest(?) as t)")
    return dict(duckdb.execute(query, [list(texts)]).fetchall())


def test_times_that_can_be_read_one_way():
    afternoon = [
        "2023-09-05 15:04", "2023-09-05T15:04:00", "2023-09-05 15:04:00.250", "2023/9/5 15:04", "2023.09.05 15.04",
        "20230905150400", "202309051504", "20230905T150400", "20230905 1504", "2023-09-05 3:04 PM", "2023-09-05 3:04pm",
        "5 Sep 2023 15:04", "05-SEP-23 03.04.00.000000 PM", "05SEP2023:15:04:00", "Sep 5, 2023, 3:04\u202fPM",
        "Tuesday, Sept. 5th, 2023 at 3:04 p.m.", "September 5 2023 15h04", "Tue Sep  5 15:04:00 2023",
        "15:04 5 Sep 2023", "2023年9月5日 15:04", "45174.6277777778", "45174,6277777778", "'2023-09-05 15:04",
    ]  # fmt: skip
    expected = dict.fromkeys(afternoon, at("2023-09-05 15:04")) | {
        "2023-12-31 24:00": at("2024-01-01"),
        "2023-12-31T24:00:00": at("2024-01-01"),
        "31 Dec 2023 24:00": at("2024-01-01"),
        "Jan 5 2023 12:10 AM": at("2023-01-05 00:10"),
        "Jan 5 2023 12:10 PM": at("2023-01-05 12:10"),
        "Jan 5 2023 3 PM": at("2023-01-05 15:00"),
        "December 5 2023 1:00": at("2023-12-05 01:00"),
        "5/5/2023 12:10:00 AM": at("2023-05-05 00:10"),
        "5/5/2023 12:10 PM": at("2023-05-05 12:10"),
        "5/5/2023 24:00": at("2023-05-06"),
        "Jan 5 2023": at("2023-01-05"),
    }
    for text, time in evaluate("{{ written_time('t') }}", expected).items():
        assert (time["mdy"], time["dmy"], time["offset_minutes"]) == (expected[text], expected[text], None), text


def test_offsets():
    expected = {
        "2023-09-05T15:04:00Z": 0,
        "2023-09-05 15:04:00.000000Z": 0,
        "2023-09-05 15:04 UTC": 0,
        "2023-09-05T15:04:00-05:00": -300,
        "2023-09-05 15:04:00.123 -0330": -210,
        "2023-09-05 15:04+05": 300,
        "2023-09-05T15:04:00+05:45": 345,
        "Tue Sep 05 2023 15:04:00 GMT-0700 (Pacific Daylight Time)": -420,
        "5 Sep 2023 3:04 PM EDT": -240,
        "5 Sep 2023 15:04 PST": -480,
        "5 Sep 2023 15:04 AST": -240,
        "5 Sep 2023 15:04 AEST": 600,
        "1693926240": 0,
        "1693926240000": 0,
        "1693926240.5": 0,
    }
    for text, time in evaluate("{{ written_time('t') }}", expected).items():
        assert (time["mdy"], time["offset_minutes"]) == (at("2023-09-05 15:04"), expected[text]), text


def test_every_order_of_an_open_date_is_offered():
    time = evaluate("{{ written_time('t') }}", ["01/02/20 3:04"])["01/02/20 3:04"]
    assert [time[order] for order in ("mdy", "dmy", "ymd")] == [
        at("2020-01-02 03:04"), at("2020-02-01 03:04"), at("2001-02-20 03:04"),
    ]  # fmt: skip


def test_what_is_no_time_stays_null():
    texts = [
        "2023-02-30 10:00", "2023-01-05 25:00", "2023-01-05 24:01", "2023-01-05 10:61", "1/5/2023 13:00 AM", "10:00",
        "2023-01-05 10:00 XYZ", "2023-01-05 10:00+25:00", "2023-01-05 10", "1/5/202 10:00", "12", "########",
        "1.69E+12",
    ]  # fmt: skip
    assert evaluate("({{ written_time('t') }}).mdy", texts) == dict.fromkeys(texts)


@pytest.mark.parametrize(("mark", "comma", "point"), [(".", 1234, 1.234), (",", 1.234, 1234)])
def test_numbers(mark, comma, point):
    expected = {"1,234": comma, "1.234": point, "12": 12, "-1.5": -1.5, "1,5": 1.5, "0,125": 0.125, "1e3": 1000}
    expected |= dict.fromkeys(["1,234.5", "1.234,5", "1 234,5", "1\u202f234.5", "1'234.5"], 1234.5)
    expected |= {"1.234.567": 1234567, "12,34,567": 1234567, "−2": -2}
    expected |= dict.fromkeys(["nan", "inf", "1e999", "<5", "1,2,3", "1 2", "0x10", "1_000", "."])
    assert evaluate(f"{{{{ written_number('t', \"'{mark}'\") }}}}", expected) == expected


def test_degrees():
    expected = {"49.25": 49.25, "-49,25": -49.25, "123.5 W": -123.5, "S 33.5": -33.5, "49°15'00\"N": 49.25, "nan": None}
    expected |= {"(93.5)": -93.5, "93.5-": -93.5}
    assert evaluate("{{ written_degrees('t') }}", expected) == expected


def test_durations():
    expected = dict.fromkeys(["1:30", "01:30:00", "1h 30m", "1 hr 30 min", "PT1H30M", "1.5 hours", "90 min"], 5400)
    expected |= {"49:30": 178200, "2 days, 1:30:00": 178200, "2.01:30:00": 178200, "-0:10": -600, "2d": 172800}
    expected |= dict.fromkeys(["90", "1:75", "soon", "2 months", "1.2.3h 5m"])
    assert evaluate("{{ written_duration('t') }}", expected) == expected
