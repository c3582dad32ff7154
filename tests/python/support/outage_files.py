"""Small outage extracts for tests, and what the staging models make of them."""

from datetime import datetime

from support.graph import Graph

ZONE = "America/New_York"


def read(folder, text, name="outages.csv", **settings):
    path = folder / name
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return Graph(**{"outages": str(path), "timezone": ZONE} | settings)


def read_all(folder, texts, **settings):
    for name, text in texts.items():
        (folder / name).write_text(text)
    return Graph(**{"outages": [str(folder / name) for name in texts], "timezone": ZONE} | settings)


def rows(graph, columns):
    """Columns of every row read, in the order of the files; one column comes as plain values."""
    found = graph.ref("stg_gridres__outage_rows").order("sheet_number, source_line").select(columns).fetchall()
    return [row[0] if len(row) == 1 else row for row in found]


def kept(graph, columns="outage_id, started_at, restored_at, customers"):
    return graph.ref("inp_gridres__outages").filter("not is_planned").select(columns).order("all").fetchall()


def notes(graph):
    return " ".join(row["notes"] or "" for row in graph.records("lnd_gridres__outage_files"))


def remarks(graph, where="true"):
    """All that is said of how the files were read."""
    said = [
        f"{row['source_file']}: {row['note']} {row['to_change'] or ''}"
        for row in graph.records("inp_gridres__outage_notes", where)
    ]
    unread = [name for row in graph.records("inp_gridres__outage_files", where) for name in row["unread_headers"] or []]
    return " ".join(said + [f'not used: "{name}"' for name in unread])


def at(text):
    return datetime.fromisoformat(text)
