"""`gridres check --against`: the earlier results as a filing, and what the new extract would make of them."""

import json
from collections.abc import Iterator
from pathlib import Path

from grid_resilience.app.cli.summary.text import Warehouse, cell, rows, table
from grid_resilience.app.cli.terminal import wrap
from grid_resilience.app.filing import FILED_MODELS, write_tables
from grid_resilience.app.warehouse.migration import up_to_date
from grid_resilience.errors import InputError
from grid_resilience.readers.filings.reading import read_filings
from grid_resilience.readers.paths import FILING_MANIFEST
from grid_resilience.settings import Settings

COMPARING_MODELS = ["gridres__restated_outages", "int_gridres__filing_findings"]
_RECORDS_SHOWN = 10
_FIGURES = """
    select
        format(
            '{} {}{}', year, map {'saidi_minutes': 'SAIDI', 'saifi': 'SAIFI', 't_med_minutes': 'T_MED'}[figure],
            if(not includes_major_event_days, ' without major event days', '')
        ) as label,
        if(figure = 'saidi_minutes', ',.2f', ',.4f') as form,
        [filed_value, value, from_records, from_major_event_days, from_customers_served, from_settings] as figures
    from restatements
    where area = 'all' and month is null and major_event_first_date is null and label is not null
    order by year, figure, includes_major_event_days desc
"""
# An extract need not reach as far back as the earlier one.
_RECORDS = f"""
    select
        format('{{}} ({{}}, line {{}}) was {{}}', outage_id, source_file, source_line, change)
        || if(reason = 'settings', ' by the settings', '')
        || coalesce(': ' || string_agg(
            field || ' from ' || coalesce(filed_value, 'blank') || ' to ' || coalesce(value, 'blank'),
            ', ' order by field
        ), '') || '.' as words,
        count(*) over () as records
    from restated_outages, int_gridres__period
    where local_date between first_date and last_date
    group by outage_id, source_file, source_line, change, reason
    order by max(abs(customer_minutes_moved)) desc, outage_id
    limit {_RECORDS_SHOWN}
"""


def as_filing(path: Path, prefix: str | None, scratch_folder: Path) -> Path:
    """A filing stands as it is. Of a warehouse, one is written to the scratch folder."""
    filing = path.resolve()
    if not (filing / FILING_MANIFEST).exists():
        with up_to_date(path, prefix, FILED_MODELS) as connection:
            (filing := scratch_folder / "earlier run").mkdir()
            write_tables(connection, filing)
    if problem := read_filings(Settings(filings=str(filing)))["problem"][0].as_py():
        raise InputError(f"{path}: this filing cannot be compared. {problem}")
    return filing


def filed_headers(filing: Path) -> set[str]:
    return set(json.loads((filing / FILING_MANIFEST).read_bytes())["headers"])


def what_would_change(db: Warehouse) -> Iterator[str]:
    """Paragraphs on the figures, and on the records that move them most. None if the two share no day."""
    shared = """
        from inp_gridres__filings as filed, int_gridres__period as period
        where filed.first_date <= period.last_date and filed.last_date >= period.first_date
    """
    if not rows(db, f"select 1 {shared}"):
        return
    yield wrap("", rows(db, "from int_gridres__filing_findings")[0]["sentence"])
    if moved := rows(db, _FIGURES):
        header = ["Whole utility", "before", "now", "from records", "major event days", "customers", "settings"]
        body = [[row["label"], *(cell(value, row["form"]) for value in row["figures"])] for row in moved]
        yield "\n".join(table(header, body))
    if records := rows(db, _RECORDS):
        heading = (
            f"Records that differ: {records[0]['records']:,}. Those that move most customer minutes (times in UTC):"
        )
        yield "\n".join([heading, *(wrap("  ", row["words"]) for row in records)])
