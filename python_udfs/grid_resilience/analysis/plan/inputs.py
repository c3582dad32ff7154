"""Turns the tables that a plan starts from into arrays."""

import json
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from grid_resilience.analysis.plan.matching import Filters
from grid_resilience.analysis.plan.objective import Projects
from grid_resilience.analysis.plan.record import Record
from grid_resilience.analysis.prices import PRICE_COLUMNS, OutagePrices
from grid_resilience.analysis.rerun.filters import folded
from grid_resilience.analysis.stats.resampling import MAX_BLOCKS, week_of, without_gaps
from grid_resilience.errors import InputError
from grid_resilience.readers.outages.cells import landed_cell, landed_column_number, landed_headers
from grid_resilience.readers.projects import LEVERS
from grid_resilience.readers.small_table import header_key
from grid_resilience.settings import Settings
from grid_resilience.settings.hints import nearest_hint
from grid_resilience.settings.scenarios import STANDARD_COLUMNS


class Tables(NamedTuple):
    projects: DuckDBPyRelation
    event_outages: DuckDBPyRelation
    major_event_days: DuckDBPyRelation
    period: DuckDBPyRelation
    outage_files: DuckDBPyRelation
    outage_cells: DuckDBPyRelation
    interruption_costs: DuckDBPyRelation
    years: DuckDBPyRelation


def read_filter_columns(
    outages: DuckDBPyRelation,
    select: str,
    filters: Sequence[Filters],
    places: Sequence[str],
    files: DuckDBPyRelation,
    cells: DuckDBPyRelation,
) -> tuple[pa.Table, dict[str, pd.Categorical]]:
    """The `select` list of int_gridres__event_outages by outage_id, and each column that a filter names.

    `places` has each project's file and line, for the error that a column is unknown.
    """
    standard = {header_key(name): name for name in STANDARD_COLUMNS}
    sheets = files.to_arrow_table().to_pylist()
    first_use: dict[str, str] = {}
    for where, place in zip(filters, places, strict=True):
        first_use |= {name: place for name in where if name not in first_use}
    wanted, of_extract = [], ["sheet_number", "source_line"]
    for index, (name, place) in enumerate(first_use.items()):
        if header_key(name) not in standard:
            if not any(landed_column_number(name, sheet) for sheet in sheets):
                known = dict.fromkeys([*STANDARD_COLUMNS, *landed_headers(files)])
                raise InputError(
                    f'{place}: the outages have no column "{name}" to filter on.{nearest_hint(name, known)} '
                    f"After where_, write one of {', '.join(known)}."
                )
            of_extract.append(f"{landed_cell(name, files)}::varchar as cell_{index}")
        wanted.append(f"coalesce({standard.get(header_key(name), f'cell_{index}')}, '') as filter_{index}")
    if len(of_extract) > 2:
        outages = outages.join(cells.select(", ".join(of_extract)).set_alias("extract"), "sheet_number, source_line")
    table = outages.order("outage_id").select(", ".join([select, *wanted])).to_arrow_table()
    columns = {name: categorical(table[f"filter_{index}"]) for index, name in enumerate(first_use)}
    return table.select(range(table.num_columns - len(wanted))), columns


def categorical(column: pa.ChunkedArray) -> pd.Categorical:
    return column.combine_chunks().dictionary_encode().to_pandas().array


def read_sheet(tables: Tables) -> pd.DataFrame:
    """The projects by name, so that the order of the rows cannot break a tie."""
    sheet = tables.projects.order("project").df()
    maps = {
        name: [json.loads(text) if isinstance(text, str) else {} for text in sheet[name]]
        for name in ("filters", "other_cells", "unit_cells")
    }
    return sheet.assign(**maps, place=sheet.source_file + ", line " + sheet.source_line.astype(str))


def as_projects(sheet: pd.DataFrame) -> Projects:
    groups = pd.factorize(sheet.choose_one_of.map(lambda name: folded(name) if isinstance(name, str) else None))[0]
    shares = 1 - sheet[list(LEVERS)].to_numpy(float) / 100
    return Projects(shares, sheet.cost.to_numpy(float), groups, sheet.is_required.to_numpy(bool))


def read_outages(tables: Tables, sheet: pd.DataFrame) -> tuple[pa.Table, dict[str, pd.Categorical]]:
    select = (
        "outage_id, event_id, started_at, customers::double as customers, customer_seconds / 3600 as customer_hours, "
        f"area, hash(lower(cause), lower(customer_class)) as stratum, {PRICE_COLUMNS}"
    )
    filters, places = sheet.filters.tolist(), sheet.place.tolist()
    return read_filter_columns(tables.event_outages, select, filters, places, tables.outage_files, tables.outage_cells)


def _area_years(years: DuckDBPyRelation, areas: list[str]) -> pd.DataFrame:
    """Lost is the time that an area lacks beyond the whole utility, but not before it joined or after it left."""
    rows, columns = [], "year, years_in_period, gap_years_by_area, absent_years_by_area"
    for year, length, gaps, absences in years.select(columns).fetchall():
        gaps, absences = gaps or {}, absences or {}
        for code, area in enumerate(areas):
            lost = gaps.get(area, 0) - gaps.get("all", 0) - absences.get(area, 0)
            rows.append((code, year, length - gaps.get(area, 0), max(lost, 0)))
    return pd.DataFrame(rows, columns=["area", "year", "covered", "lost"])


def as_record(
    outages: pa.Table, cell: np.ndarray, tables: Tables, settings: Settings
) -> tuple[Record, dict[str, pd.Categorical]]:
    """With each outage's event and major event."""
    [(first, last, years)] = tables.period.select(
        "epoch(period_start_at), epoch(period_end_at), period_years"
    ).fetchall()
    starts = outages["started_at"].to_numpy()
    week = without_gaps(week_of(np.r_[starts.astype("M8[s]").astype(np.int64), first, last]), years)
    week = (week - week.min()) // (np.ptp(week) // MAX_BLOCKS + 1)
    local = pd.DatetimeIndex(starts, tz="UTC").tz_convert(settings.timezone or "UTC").tz_localize(None)
    days = tables.major_event_days.df()
    of_day = pd.Categorical(days.major_event_id)
    major_event = np.r_[of_day.codes, -1][pd.DatetimeIndex(days.local_date).get_indexer(local.normalize())]
    areas = categorical(outages["area"])
    record = Record(
        cell=cell,
        stratum=pd.factorize(outages["stratum"].to_numpy())[0],
        customers=outages["customers"].to_numpy(),
        customer_hours=outages["customer_hours"].to_numpy(),
        week=week[:-2],
        year=local.year.to_numpy(),
        area=areas.codes,
        area_years=_area_years(tables.years, areas.categories.tolist()),
        prices=OutagePrices.of(outages, tables.interruption_costs, settings),
        restoration_cost=settings.restoration_cost_per_outage,
        years=years,
        weeks=int(week.max()) + 1,
    )
    major_events = pd.Categorical.from_codes(major_event, dtype=of_day.dtype)
    return record, {"event": categorical(outages["event_id"]), "major_event": major_events}
