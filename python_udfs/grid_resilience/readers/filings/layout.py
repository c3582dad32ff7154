"""The tables of a filing, and the queries that take them from a warehouse. docs/filings.md describes them.

They are stored data: any change, also to the digests, needs a new FILING_FORMAT, and a reader for the old one.
"""

import pyarrow as pa

from grid_resilience.tables import BOOLEAN, DATE, INTEGER, NUMBER, TEXT, TIMESTAMP

FILING_FORMAT = 1

SCHEMAS = {
    "figures": pa.schema(
        {
            "figure": TEXT,
            "area": TEXT,
            "year": INTEGER,
            "month": DATE,
            "major_event_first_date": DATE,
            "includes_major_event_days": BOOLEAN,
            "value": NUMBER,
        }
    ),
    "days": pa.schema(
        {
            "local_date": DATE,
            "is_covered": BOOLEAN,
            "customers_served": INTEGER,
            "t_med_minutes": NUMBER,
            "is_major_event_day": BOOLEAN,
            "major_event_first_date": DATE,
        }
    ),
    "customers": pa.schema(
        {
            "area": TEXT,
            "year": INTEGER,
            "is_utility_wide": BOOLEAN,
            "listed_customers": INTEGER,
            "customers_served": INTEGER,
        }
    ),
    "records": pa.schema(
        {
            "outage_id": TEXT,
            "incident_id": TEXT,
            "source_file": TEXT,
            "source_line": INTEGER,
            "digests": pa.list_(TEXT),
            "set_aside_as": TEXT,
            "started_at": TIMESTAMP,
            "restored_at": TIMESTAMP,
            "local_date": DATE,
            "area": TEXT,
            "cause": TEXT,
            "circuit": TEXT,
            "customer_class": TEXT,
            "is_planned": BOOLEAN,
            "is_covered": BOOLEAN,
            "is_in_events": BOOLEAN,
            "customers": INTEGER,
            "customer_seconds": INTEGER,
            "sustained_interruptions": INTEGER,
            "sustained_customers": INTEGER,
            "sustained_seconds": INTEGER,
        }
    ),
}

_FIGURES = """
    with indices as (
        from reliability union all by name from monthly_reliability
    ),
    wide as (
        select
            area, year, month, includes_major_event_days,
            columns('^(saidi_minutes|saifi|caidi_minutes|interruptions|customers_interrupted|customer_minutes)$')::double
        from indices
    ),
    of_days as (
        select area, year, month, t_med_minutes, major_event_days::double as major_event_days
        from indices
        where area = 'all' and includes_major_event_days
    ),
    of_events as (
        select
            'all' as area, year(first_date) as year, first_date as major_event_first_date,
            (last_date - first_date + 1)::double as days,
            columns('^(outages|customers_interrupted|customer_hours|saidi_minutes)$')::double
        from major_events
        where not (select has_snapshots from inp_gridres__settings)
    )
    from wide
    unpivot include nulls (value for figure in (columns(* exclude (area, year, month, includes_major_event_days))))
    union all by name
    from of_days unpivot include nulls (value for figure in (t_med_minutes, major_event_days))
    where month is null or figure != 't_med_minutes'
    union all by name
    from of_events unpivot include nulls (value for figure in (columns(* exclude (area, year, major_event_first_date))))
"""

_DAYS = """
    select calendar.*, storms.first_date as major_event_first_date
    from int_gridres__calendar as calendar
    left join int_gridres__major_event_days as storms using (local_date)
"""

# A row's digest is of its headers and cells, whatever their order and the settings. Equal rows are numbered.
_RECORDS = """
    with hashed as (
        select
            sheet_number, source_line,
            left(md5(array_to_string(list_sort(
                list_transform(cells, lambda cell, place: coalesce(names[place], '') || '=' || nullif(cell, ''))
            ), chr(31))), 16) as digest
        from inp_gridres__outage_cells
        inner join (select sheet_number, headers ->> '$[*]' as names from inp_gridres__outage_files)
            using (sheet_number)
    ),
    read_rows as (
        select
            sheet_number, source_file, source_line, reason, started_at,
            coalesce(incident_id, started_at::varchar) as incident,
            digest || '-'
            || row_number() over (partition by digest order by reason nulls first, sheet_number, source_line) as digest
        from inp_gridres__outage_rows
        inner join hashed using (sheet_number, source_line)
    ),
    staged as (
        select outages.outage_id, list(read_rows.digest order by read_rows.digest) as digests
        from inp_gridres__outages as outages
        inner join read_rows
            on coalesce(outages.incident_id, outages.started_at::varchar) = read_rows.incident
            and read_rows.started_at between outages.started_at and outages.restored_at
        where outages.source_rows > 1 and read_rows.reason is not distinct from if(outages.is_planned, 'planned', null)
        group by all
    ),
    kept as (
        select
            counted.* exclude (customers, customer_seconds), outages.sheet_number,
            outages.incident_id, outages.source_file, outages.source_line, outages.started_at, outages.restored_at,
            outages.customer_class, outages.customers,
            coalesce(outages.customer_seconds, counted.customer_seconds) as customer_seconds,
            counted.interruptions as sustained_interruptions,
            counted.customers as sustained_customers,
            counted.customer_seconds as sustained_seconds,
            counted.outage_id in (select outage_id from int_gridres__outages) as is_in_events,
            -- A day's count of customers out has no row of its own.
            coalesce(
                staged.digests, [coalesce(first_row.digest, counted.outage_id || '=' || counted.customer_seconds)]
            ) as digests
        from int_gridres__interruptions as counted
        left join inp_gridres__outages as outages on counted.outage_id = outages.outage_id
        left join staged on counted.outage_id = staged.outage_id
        left join read_rows as first_row
            on outages.sheet_number = first_row.sheet_number and outages.source_line = first_row.source_line
    )
    from kept
    union all by name
    select source_file, source_line, [digest] as digests, reason as set_aside_as
    from read_rows
    anti join kept using (sheet_number, source_line)
    where reason is not null
"""

_SOURCES = {"figures": _FIGURES, "days": _DAYS, "customers": "from int_gridres__customers_served", "records": _RECORDS}
QUERIES = {name: f"select {', '.join(SCHEMAS[name].names)} from ({source})" for name, source in _SOURCES.items()}
