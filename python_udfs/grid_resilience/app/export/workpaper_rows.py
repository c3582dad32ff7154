"""What a year's workpaper takes from the warehouse."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import duckdb

from grid_resilience.app.disclosure import Disclosure
from grid_resilience.app.export.mart import quoted
from grid_resilience.app.warehouse.files import stored_settings
from grid_resilience.errors import InputError, SettingsError
from grid_resilience.settings.hints import nearest_hint

Row = dict[str, Any]

# The stages of an incident are judged one by one, so each has a row. Counts of customers out have only minutes.
_RECORDS = """
    with staged as (
        select
            counted.outage_id, counted.area, counted.cause, counted.local_date, counted.is_planned, counted.is_covered,
            outages.source_file, outages.source_line,
            if(outages.stages is null, outages.started_at, null) as started_at,
            if(outages.stages is null, outages.restored_at, null) as restored_at,
            generate_subscripts(outages.stages, 1) as stage_number,
            unnest(coalesce(outages.stages, [{{
                'customer_class': null,
                'seconds': date_diff('second', outages.started_at, outages.restored_at),
                'customers': outages.customers,
                'customer_seconds': coalesce(outages.customer_seconds, counted.customer_seconds)
            }}])) as stage
        from int_gridres__interruptions as counted
        left join inp_gridres__outages as outages using (outage_id)
        where year(counted.local_date) = $year
    )
    select
        staged.* exclude (stage), stage.seconds / 60 as minutes, stage.customers as customers,
        stage.customer_seconds / 60 as customer_minutes,
        case when stage.customer_seconds is distinct from stage.customers * stage.seconds then customer_minutes end
            as own_minutes,
        [{asked}]::varchar[] as asked
    from staged
    left join (select outage_id as asked_id{columns} from outages) as marts on staged.outage_id = marts.asked_id
    order by local_date, staged.started_at, outage_id, stage_number
"""
# Planned work is among the records. A row's reason in words, and its other cells, may quote anything.
_SET_ASIDE = """
    select source_file, source_line, replace(reason, '_', ' ') as reason, started_at, restored_at, customers
    from rejected_rows
    anti join inp_gridres__outages using (source_file, source_line)
    where
        coalesce(year(timezone((select local_timezone from inp_gridres__settings), timezone('UTC', started_at))), $year)
        = $year
    order by source_file, source_line
"""
_DAYS = """
    select local_date, year, is_covered, customers_served, customer_minutes, customers_interrupted, is_major_event_day
    from daily_reliability
    where area = 'all' and year between $year - 5 and $year
    order by local_date
"""


class Year(NamedTuple):
    year: int
    figures: list[Row]  # the whole utility's rows of `reliability`: with major event days, then without
    days: list[Row]
    records: list[Row]
    set_aside: list[Row]
    asked: Sequence[str]
    run: Row
    inputs: list[Row]


def read_year(connection: duckdb.DuckDBPyConnection, year: int, asked: Sequence[str]) -> Year:
    """`asked` names further columns of the table `outages`."""

    def rows(query: str) -> list[Row]:
        found = connection.sql(query, params={"year": year}).to_arrow_table().to_pylist()
        names = {file: disclosure.text(file) for file in {row.get("source_file") for row in found} if file}
        return [row | {"source_file": names.get(row["source_file"])} for row in found] if names else found

    disclosure, known = Disclosure.of(connection), connection.sql("from outages").columns
    for name in asked:
        if name not in known:
            hint = nearest_hint(name, known) or " Name it in keep_columns, and run again."
            raise SettingsError(f"--with-column {name}: the table outages has no such column.{hint}")
    figures = rows("from reliability where area = 'all' and year = $year order by includes_major_event_days desc")
    if not figures:
        [(first, last)] = connection.execute("select min(year), max(year) from reliability").fetchall()
        raise SettingsError(f"--workpaper {year}: the record runs from {first} to {last}. Name one of those years.")
    if figures[0]["saidi_minutes"] is None:
        raise InputError(f"There is no SAIDI of {year} to work out. {figures[0]['note']}")
    records = _RECORDS.format(
        asked=", ".join(f"asked_{place}" for place in range(len(asked))),
        columns="".join(f", {quoted(name)}::varchar as asked_{place}" for place, name in enumerate(asked)),
    )
    (run,) = connection.sql("select built_at, version, is_synthetic from runs").to_arrow_table().to_pylist()
    run["settings"] = stored_settings(connection)
    return Year(year, figures, rows(_DAYS), rows(records), rows(_SET_ASIDE), asked, run, disclosure.files())
