"""The summary's own figures that rest on a few records, or that other defensible choices would move far."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import WIDTH, Warehouse, rows
from grid_resilience.app.report.wording import listed

# The latest year's, and the largest benefit's.
_ON_OPEN_RECORDS = """
    select *, count(*) over () as found from findings
    where code like '%rests_on_open_records'
    qualify row_number() over (partition by code order by try_cast(subject as integer) desc, figure desc, subject) = 1
    order by code desc
"""
_SENSITIVE = """
    select distinct coalesce('the benefit of ' || scenario, 'the SAIDI of ' || year) as name from sensitivity
    where area = 'all' and is_sensitive and (
        scenario is not null
        or year = (select max(year) from reliability where not is_part_year and saidi_minutes is not null)
    )
    order by name
"""


def lines(db: Warehouse) -> Iterator[str]:
    resting = rows(db, _ON_OPEN_RECORDS)
    yield from (row["sentence"] for row in resting)
    settings = {row["setting"] for row in resting}
    if len(settings) == 1 and len(min(settings)) < WIDTH - 2 and resting[0]["found"] == len(resting):
        yield from ("  If they are false, correct them or set", f"  {min(settings)}")
    elif resting:
        yield "  The table findings has every such figure, and the setting that sets its records aside."
    if names := [row["name"] for row in rows(db, _SENSITIVE)]:
        yield f"Other fair choices move {listed(names, 2)} far: see the table sensitivity."
