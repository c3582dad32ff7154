import pytest

from grid_resilience.errors import InputError
from support.graph import Graph
from support.weather_files import at, rejects

BULK = """BEGIN_YEARMONTH,BEGIN_DAY,BEGIN_TIME,END_YEARMONTH,END_DAY,END_TIME,EVENT_ID,STATE,EVENT_TYPE,CZ_NAME,\
CZ_TIMEZONE,MAGNITUDE,BEGIN_LAT,BEGIN_LON,EVENT_NARRATIVE
201907,4,5,201907,4,2330,1,IOWA,High Wind,STORY,CST-6,52.00,,,"Trees fell,
and so did lines."
195507,4,1200,195507,4,1200,2,IOWA,Tornado,STORY,CST,,42.0,-93.5,
201907,4,1200,201907,4,1300,3,GUAM,Flood,GUAM,GST10,,,,
201907,4,1200,201907,4,1300,4,IOWA,Flood,STORY,UNK,,,,
"""
EXPORT = """EVENT_ID,CZ_NAME_STR,BEGIN_DATE,BEGIN_TIME,EVENT_TYPE,STATE_ABBR,CZ_TIMEZONE,SOURCE,END_LOCATION,BEGIN_LAT,\
BEGIN_LON,END_LAT,END_LON,EVENT_NARRATIVE
1,STORY CO.,07/04/2019,357,Thunderstorm Wind,IA,CST-6,AWOS,ASOS,MESONET,ETC,AMES,42.0,-93.6,42.1,-93.7,"A 12" limb fell.

3,000 homes, most in Ames, lost power."
7,STORY (ZONE),01/02/2019,1345,Heavy Snow,IA,CST,Public, , , , , ,""
"""


def storms(folder, *texts):
    for number, text in enumerate(texts):
        (folder / f"{number}.csv").write_text(text)
    graph = Graph(storms=str(folder))
    return graph, {row["storm_id"]: row for row in graph.records("inp_gridres__storms")}


def test_the_bulk_file_is_in_the_standard_time_that_it_names(tmp_path):
    graph, found = storms(tmp_path, BULK)
    assert {key: (row["started_at"], row["ended_at"]) for key, row in found.items()} == {
        "1": (at("2019-07-04 06:05"), at("2019-07-05 05:30")),
        "2": (at("1955-07-04 18:00"), at("1955-07-04 18:00")),
        "3": (at("2019-07-04 02:00"), at("2019-07-04 03:00")),
    }
    assert (found["1"]["magnitude"], found["1"]["latitude"], found["2"]["source_line"]) == (52, None, 4)
    assert rejects(graph) == {6: "unreadable"}


def test_the_web_export_survives_its_commas_and_quotes(tmp_path):
    graph, found = storms(tmp_path, EXPORT)
    assert [(row["started_at"], row["latitude"], row["longitude"]) for row in found.values()] == [
        (at("2019-07-04 09:57"), 42.0, -93.6),
        (at("2019-01-02 19:45"), None, None),
    ]
    assert rejects(graph) == {}


def test_a_record_in_two_files_counts_once_with_its_end(tmp_path):
    _, found = storms(tmp_path, BULK, EXPORT)
    assert sorted(found) == ["1", "2", "3", "7"]
    assert found["1"]["ended_at"] == at("2019-07-05 05:30")


def test_another_file_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"0\.csv: no header row has EVENT_ID"):
        storms(tmp_path, "a,b\n1,2\n")
