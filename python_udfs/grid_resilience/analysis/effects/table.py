"""The rows of measured_effects."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from grid_resilience.analysis.effects.estimate import METRICS, Effect, measure_effect, naive_change
from grid_resilience.analysis.effects.schema import SCHEMA
from grid_resilience.analysis.effects.units import (
    Comparison,
    Outages,
    Project,
    compare,
    on_shared_days,
    touched,
    unit_column,
)
from grid_resilience.analysis.plan.inputs import read_filter_columns
from grid_resilience.analysis.plan.matching import match_projects, names_units
from grid_resilience.settings import Settings
from grid_resilience.tables import to_table

_NAMED = 3
# A unit with this many outages before would hardly have none in as long a time after.
_MANY_OUTAGES = 20
_NO_UNITS = (
    "Nothing untreated to compare with. Every project of the programme needs a value in one and the same column of "
    "places, such as where_circuit."
)


def measured_effects(
    completed: DuckDBPyRelation,
    event_outages: DuckDBPyRelation,
    period: DuckDBPyRelation,
    coverage: DuckDBPyRelation,
    outage_files: DuckDBPyRelation,
    outage_cells: DuckDBPyRelation,
    settings: Settings,
) -> pa.Table:
    sheet = completed.order("programme, in_service, project, filters").to_arrow_table().to_pylist()
    filters = [json.loads(row["filters"]) for row in sheet]
    places = [f"{row['source_file']}, line {row['source_line']}" for row in sheet]
    select = "area, started_at, customers::double as customers, customer_seconds / 3600 as hours"
    table, columns = read_filter_columns(event_outages, select, filters, places, outage_files, outage_cells)
    [(first, last)] = period.select("first_recorded_date, last_recorded_date").fetchall()
    local = pd.DatetimeIndex(table["started_at"].to_numpy(), tz="UTC").tz_convert(settings.timezone or "UTC")
    # Days are counted along the covered ones, so that a gap is no part of the time before or after.
    days = np.arange(np.datetime64(first), np.datetime64(last) + 1)
    for start, end in coverage.filter("area = 'all' and not is_covered").select("first_date, last_date").fetchall():
        days = days[(days < np.datetime64(start)) | (days > np.datetime64(end))]
    area, names = pd.factorize(table["area"].to_pandas())
    is_covered = np.ones((len(names), len(days)), bool)
    for name, start, end in coverage.filter("not is_covered").select("area, first_date, last_date").fetchall():
        is_covered[names == name] &= (days < np.datetime64(start)) | (days > np.datetime64(end))
    outages = Outages(
        day=np.minimum(np.searchsorted(days, local.tz_localize(None).to_numpy("M8[D]")), len(days) - 1),
        metrics=np.c_[np.ones(len(table)), table["customers"].to_numpy(), table["hours"].to_numpy()],
        columns=columns,
        days=len(days),
        area=area,
        is_covered=None if is_covered.all() else is_covered,
    )
    projects = [
        Project(row["programme"], int(np.searchsorted(days, np.datetime64(row["in_service"]))), where)
        for row, where in zip(sheet, filters, strict=True)
    ]
    return to_table(effect_rows(projects, outages, settings.seed), SCHEMA)


def effect_rows(projects: Sequence[Project], outages: Outages, seed: int) -> Iterator[dict[str, Any]]:
    matches = match_projects([project.where for project in projects], outages.columns, len(outages.day))
    # Work from before the record, or on the whole utility, is no difference between the periods of some units only.
    local = [
        index
        for index, project in enumerate(projects)
        if 0 < project.day < outages.days and any(map(names_units, project.where))
    ]
    for programme in dict.fromkeys(project.programme for project in projects):
        rows = [index for index, project in enumerate(projects) if project.programme == programme]
        own = [projects[index] for index in rows]
        comparison = Comparison([], {})
        if column := unit_column(own, outages):
            others = (index for index in local if projects[index].programme != programme)
            own, shared, kept = on_shared_days(own, column, outages)
            comparison = compare(own, column, shared, touched(matches, others)[kept])
        cohorts = comparison.cohorts
        unmatched = list(dict.fromkeys(note for index in rows if (note := matches.notes[index])))
        cautions = [*_cautions(comparison), *unmatched[:_NAMED]]
        for index, metric in enumerate(METRICS):
            effect = measure_effect(cohorts, index, np.random.default_rng(seed)) if column else Effect(reason=_NO_UNITS)
            yield {
                "programme": programme,
                "metric": metric,
                "naive_change_percent": naive_change(cohorts, index),
                "change_percent": effect.change,
                "change_percent_low": effect.low,
                "change_percent_high": effect.high,
                "smallest_detectable_percent": effect.smallest_detectable,
                "observed_after": effect.observed,
                "predicted_after": effect.predicted,
                "unit": column,
                "treated_units": sum(len(cohort.treated) for cohort in cohorts),
                "untreated_units": min((len(cohort.untreated) for cohort in cohorts), default=None),
                "note": " ".join(filter(None, [effect.reason, *cautions])) or None,
            }


def _cautions(comparison: Comparison) -> Iterator[str]:
    for reason, names in comparison.left_out.items():
        more = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
        yield f"Left out are units {reason}: {', '.join(sorted(names)[:_NAMED])}{more}."
    larger = silent = 0
    for before, after, treated, untreated, days_before, days_after, _ in comparison.cohorts:
        larger += (before[treated, 0] > before[untreated, 0].max()).sum()
        silent += ((after[treated, 0] == 0) & (before[treated, 0] * days_after / days_before >= _MANY_OUTAGES)).sum()
    if larger:
        yield f"For {larger} of the treated units the prediction extrapolates: no untreated one had as many outages."
    if silent:
        yield f"In {silent} of the treated units many outages were followed by none. Check that they kept their names."
    if any(min(cohort.days_before, cohort.days_after) < 360 for cohort in comparison.cohorts):
        yield "A period is under a year, so the naive change also compares seasons."
