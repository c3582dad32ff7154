"""The kinds of test_cases.py in other words and layouts. Each file gets its own year, so one build reads them all."""

import json
import re

import pytest

from grid_resilience.errors import InputError
from grid_resilience.readers.paths import find_files
from support.graph import Graph
from support.outage_files import ZONE, kept, read, remarks

# A time such as @14 08:00 is on 14 June.
FILED = "1,@14 08:00,@14 18:00,1000,120000\n2,@15 08:00,@15 10:00,100,12000\n"
REVISED = (
    "A,{0},@14 08:00,@14 09:00,120\nB,{1},@20 12:00,@20 13:00,40\n"
    "A,{1},@14 08:00,@14 10:00,100\nB,{0},@20 12:00,@20 14:00,30\n"
)
FALLING = "A,@14 08:00,@14 09:00,1000\nA,@14 08:00,@14 10:00,400\nA,@14 08:00,@14 12:00,100\n"
EQUAL = "A,T1,@14 08:00,@14 10:00,60\nA,T2,@14 08:00,@14 10:00,60\nB,T5,@20 12:00,@20 13:00,25\n"
PLAIN = "id,start,end,customers\n"


def marked(header, real, other):
    return f"id,{header},start,end,customers\nA,{real},@14 08:00,@14 10:00,100\nB,{other},@20 12:00,@20 20:00,3000\n"


def revised(header, earlier, later):
    return f"id,{header},start,end,customers\n" + REVISED.format(earlier, later)


FEATURE = {"properties": {"start": "@14 08:00", "end": "@14 10:00", "customers": 100}}
# The customer hours, something that must be said, and the files.
KINDS = {
    "filed_in_a_long_header": (2200, "", "id,start,end,Cust Out,Customer Outage Minutes Sustained\n" + FILED),
    "filed_in_german": (2200, "", "id,start,end,Betroffene Kunden,Kundenminuten\n" + FILED),
    "filed_in_spanish": (2200, "", "id,start,end,Clientes,Minutos de cliente\n" + FILED),
    "filed_under_a_code": (10200, '"KAZ" looks like filed customer time', "id,start,end,customers,KAZ\n" + FILED),
    "filed_in_hours": (100, "", "start,Duration (customer-hours),customers\n@14 08:00,100,50\n"),
    "served": (5, "", "start,end,Customers (in area),No. Interrupted\n@14 08:00,@14 09:00,2400,5\n"),
    "qualified": (7, 'Took "Customers (rural)"', "start,end,Customers (rural)\n@14 08:00,@14 09:00,7\n"),
    "revised_by_time": (240, "", revised("Record Modified Date", "@21 12:00", "@22 12:00")),
    "revised_by_flag": (240, "", revised("Is Current", "false", "true")),
    "revised_by_status": (240, "", revised("Status", "Preliminary", "Final")),
    "revised_in_portuguese": (240, "", revised("Revisão", 9, 10)),
    "revised_or_staged": (420, "set rows_are", revised("Seq", 1, 2)),
    "polled": (240, "", revised("Polled At", "@21 12:00", "@22 12:00")),
    "remaining": (1600, "", "id,start,end,Cust Remaining Off\n" + FALLING),
    "chained": (1400, "", PLAIN + "A,@14 08:00,@14 09:00,1000\nA,@14 09:00,@14 10:00,400\n"),
    "restored": (2200, "", "id,start,end,Customers Restored\n" + FALLING),
    "remaining_or_restored": (2200, "set rows_are: remaining", PLAIN + FALLING),
    "totals": (145, "", "id,Xfmr,start,end,Event Customers\n" + EQUAL),
    "meters": (6, "is taken as one", "Meter No,start,end\n" + "".join(f"{n},@14 08:00,@14 10:00\n" for n in "abcc")),
    "duplicates": (200, "", PLAIN + "A,@14 08:00,@14 10:00,100\n" * 2),
    "districts_in_one_storm": (
        307,
        "",
        PLAIN + "A,@14 08:00,@14 10:00,100\nB,@14 15:00,@14 16:00,40\n",
        PLAIN + "A,@14 09:30,@14 10:30,7\nB,@14 14:00,@14 17:00,20\n",
    ),
    "placeholders": (207, "", PLAIN + "TBD,@14 08:00,@14 10:00,100\n", PLAIN + "TBD,@14 08:00,@14 09:00,7\n"),
    "two_complete_versions": (
        90,
        "replaced 1 row with 200 customer hours",
        PLAIN + "A,@14 08:00,@14 10:00,100\n",
        PLAIN + "A,@14 08:00,@14 09:00,90\n",
    ),
    "void": (200, "", marked("State", "Restored", "VOID")),
    "cancelled_in_french": (200, "", marked("Statut", "Clôturé", "Annulé")),
    "cancelled_in_spanish": (200, "", marked("Estado", "Cerrada", "Cancelada")),
    "state_of_the_union": (24200, 'not used: "State"', marked("State", "Ohio", "Iowa")),
    "cancelled_somewhere": (24200, "seems to mark cancelled", marked("Remark", "", "Cancelled")),
    "planned_somewhere": (24200, '"Group" seems to mark planned work', marked("Group", "Forced", "Planned")),
    "planned_in_spanish": (200, "", marked("Causa", "no estaba programada", "Corte programado")),
    "planned_in_french": (200, "", marked("Cause", "Coupure non programmée", "Travaux programmés")),
    "planned_in_german": (200, "", marked("Ursache", "Nicht geplante Störung", "Geplante Abschaltung")),
    "planned_flag": (200, "", marked("Programada", "Não", "Sim")),
    "cut_in_a_quote": (200, "middle of line 3", PLAIN + 'A,@14 08:00,@14 10:00,"100"\nB,@15 08:00,@15 10:00,"25'),
    "duration_disagrees": (2, "disagrees", "start,end,Duration (min),customers\n@14 08:00,@14 10:00,60,1\n"),
    "footnotes": (2, "", "Outage Start¹,Full Restoration,Customers Affected*\n@14 08:00,@14 10:00,1\n"),
    "average_duration": (2, "", "Outage Start (1),Ave Dur. (min),Customers [a]\n@14 08:00,120,1\n"),
    "reworded": (3, "", "start,end,CI\n@14 08:00,@14 10:00,1\nCustomers,Time Off,Time On\n1,@15 08:00,@15 09:00\n"),
    "comments": (2, "", "# a; b; c\n# d; e; f\n# g; h; i\nstart,end,customers\n@14 08:00,@14 10:00,1\n"),
    "geojson": (200, "", json.dumps({"type": "FeatureCollection", "features": [FEATURE]}, indent=1)),
    "json_lines": (200, "", json.dumps(FEATURE["properties"]) + "\n"),
}


def dated(text, year=2023):
    return re.sub(r"\b([AB]),", rf"\g<1>{year},", text).replace("@", f"{year}-06-")


@pytest.fixture(scope="module")
def mixture(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kinds")
    (folder / "map.pdf").write_text("%PDF")
    for year, (name, (_, _, *texts)) in enumerate(KINDS.items(), start=1980):
        for number, text in enumerate(texts):
            (folder / f"{name}.{number}.{'json' if text[0] == '{' else 'csv'}").write_text(dated(text, year), "utf-8")
    return Graph(outages=str(folder), timezone=ZONE)


@pytest.mark.parametrize("name", KINDS)
def test_a_kind_gives_its_customer_hours(mixture, name):
    hours, said, *_ = KINDS[name]
    own = f"starts_with(source_file, '{name}.')"
    assert kept(mixture, f"sum(customer_seconds) filter (where {own}) / 3600") == [(hours,)]
    assert said in remarks(mixture, own)


def test_a_file_that_is_not_read_is_named(mixture):
    assert "map.pdf: Not read" in remarks(mixture)


@pytest.mark.parametrize("setting", ["outages", "weather"])
def test_a_folder_gives_its_json(tmp_path, setting):
    for name in ("a.json", "b.geojson", "notes.md"):
        (tmp_path / name).write_text("{}")
    assert [file.name for file in find_files([str(tmp_path)], setting)] == ["a.json", "b.geojson"]


def test_equal_counts_on_different_rows_need_rows_are(tmp_path):
    text = dated("id,Device,start,end,customers\n" + EQUAL)
    with pytest.raises(InputError, match=r"line 2: .* Set rows_are: repeats .* rows_are: parts"):
        kept(read(tmp_path, text))
    assert kept(read(tmp_path, text, rows_are="parts"), "customers") == [(25,), (120,)]
    assert kept(read(tmp_path, text, rows_are="repeats"), "customers") == [(25,), (60,)]


def test_a_column_about_the_export_hides_no_overlap(tmp_path):
    for name in ("June", "July"):
        (tmp_path / f"{name}.csv").write_text(dated(f"Batch,start,end,customers\n{name},@25 01:00,@25 05:00,5\n"))
    assert kept(Graph(outages=str(tmp_path), timezone=ZONE), "customers") == [(5,)]


def test_a_planned_column_with_no_known_word_is_noted(tmp_path):
    assert "holds no known word" in remarks(read(tmp_path, dated(marked("Planned", "Störung", "Wartung"))))


def test_full_width_digits_in_a_coordinate(tmp_path):
    text = dated("start,end,lat,lon\n@14 08:00,@14 10:00,４１．５,－８７．５\n")
    assert kept(read(tmp_path, text), "latitude, longitude") == [(41.5, -87.5)]
