"""Appraises the projects, chooses the plan, and tests it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.plan import inputs
from grid_resilience.analysis.plan.alternatives import frontier, selection_frequency, worth_forgone
from grid_resilience.analysis.plan.backtest import STRATEGIES, backtest_rows
from grid_resilience.analysis.plan.benefits import Appraiser, percent
from grid_resilience.analysis.plan.candidates import Candidates
from grid_resilience.analysis.plan.choosing import Choice, Chooser
from grid_resilience.analysis.plan.conflicts import conflict
from grid_resilience.analysis.plan.findings import sheet_findings
from grid_resilience.analysis.plan.matching import Matches, describe, match_projects, names_units
from grid_resilience.analysis.plan.record import Record
from grid_resilience.analysis.plan.rules import Rules, Tally
from grid_resilience.analysis.plan.schema import APPRAISALS, FIGURES, PARTS, YEARLY
from grid_resilience.analysis.plan.tallies import tally_limits
from grid_resilience.analysis.stats.by_area import join_notes
from grid_resilience.analysis.stats.resampling import MIN_WEEKS
from grid_resilience.errors import InputError, SettingsError
from grid_resilience.readers.outages.cells import landed_headers
from grid_resilience.readers.small_table import header_key
from grid_resilience.settings import Settings
from grid_resilience.settings.scenarios import STANDARD_COLUMNS
from grid_resilience.tables import to_table

NO_BUDGET = "No plan is chosen without a budget. budget_frontier shows what each would buy."


class Matched(NamedTuple):
    """The projects matched to the outages."""

    sheet: pd.DataFrame
    outage_ids: pa.ChunkedArray
    appraiser: Appraiser
    notes: pd.DataFrame  # for each project: unmatched_note, and note
    findings: list[dict[str, Any]]
    is_priced: np.ndarray  # for each project
    in_money: bool
    tallies: list[Tally]
    rules: Rules
    first_year: int


def appraisals_table(tables: inputs.Tables, settings: Settings) -> pa.Table:
    """A row for each project alone, and one with no `project` for the plan."""
    if not len(tables.projects):
        return APPRAISALS.empty_table()
    sheet = inputs.read_sheet(tables)
    _check_budget(sheet, settings)
    found = {"project": sheet.project, "filter": sheet.filters.map(describe), "is_selected": False}
    plan: dict[str, Any] = {"budget": sum(settings.budgets) if settings.budgets else None}
    if obstacle := _obstacle(tables):
        return _appraisals(pd.DataFrame(found).assign(note=obstacle), plan | {"note": obstacle}, {})
    matched = match(sheet, tables, settings)
    appraiser, is_priced, in_money, rules = matched.appraiser, matched.is_priced, matched.in_money, matched.rules
    record, candidates = appraiser.record, appraiser.candidates
    record_note = _record_note(record, tables, settings)

    projects = appraiser.of_projects().assign(**found, unmatched_note=matched.notes.unmatched_note)
    projects.loc[~is_priced, [name for name in projects if _is_customers_money(name)]] = np.nan
    projects["note"] = [
        join_notes([note, None if priced else record.prices.note, record_note])
        for note, priced in zip(matched.notes.note, is_priced, strict=True)
    ]
    plan |= {"plan_for": "net_present_value" if in_money else "customer_hours", "price_year": record.prices.year}
    plan |= record.weighting._asdict()
    problem = candidates.for_expected(record, in_money)
    chooser, weights = Chooser(problem.objective, rules.use), problem.weights
    if not (choice := chooser.choose(weights, rules) if settings.budgets else None):
        if settings.budgets:
            raise conflict(candidates.builds, rules, matched.tallies)
        parts = {
            "frontier": [_step(*step, matched) for step in frontier(chooser, weights, rules, None)],
            "backtest": [{"strategy": strategy, "note": NO_BUDGET} for strategy in STRATEGIES],
            "limits": [_limit(tally) for tally in matched.tallies],
        }
        return _appraisals(projects, plan | {"note": NO_BUDGET}, parts | {"findings": matched.findings})

    choice = chooser.without_idle(choice, weights, rules)
    built, selected = candidates.by_year(choice.selected), candidates.chosen(choice.selected)
    frequency, plan["histories"] = selection_frequency(chooser, problem, record, rules, choice, in_money, settings.seed)
    projects = projects.assign(
        is_selected=selected,
        build_year=pd.Series(matched.first_year + built.argmax(axis=1), dtype="Int64").where(selected),
        selected_in_histories_percent=100 * candidates.by_year(frequency).sum(axis=1).clip(max=1),
    )
    plan |= _step(plan["budget"], choice, matched) | _plan_figures(choice.selected, matched)
    years = [
        row | {"year": matched.first_year + year, "budget": rules.budgets[year]}
        for year, row in enumerate(appraiser.of_years(choice.selected))
    ]
    if not (is_priced[selected].all() and is_priced.any()):
        plan, *years = ({name: row[name] for name in row if not _is_customers_money(name)} for row in (plan, *years))
    rows, shares = candidates.shares_under(selected, record)
    parts = {
        "years": years,
        "limits": list(_limits(chooser, weights, choice, matched)),
        "frontier": [_step(*step, matched) for step in frontier(chooser, weights, rules, choice)],
        "backtest": list(backtest_rows(candidates, record, tables.years.df(), rules, in_money)),
        "touched_outages": pa.table([matched.outage_ids.take(rows), *shares.T], schema=_schema("touched_outages")),
        "findings": matched.findings,
    }
    notes = [*_plan_notes(choice, projects, matched), record.prices.note, record_note, plan["range_note"]]
    return _appraisals(projects, plan | {"note": join_notes(notes)}, parts)


def match(sheet: pd.DataFrame, tables: inputs.Tables, settings: Settings) -> Matched:
    """`sheet` is from `inputs.read_sheet`. A budget of one number is for the year after the record."""
    outages, columns = inputs.read_outages(tables, sheet)
    matches = match_projects(sheet.filters.tolist(), columns, len(outages))
    notes = pd.DataFrame({"unmatched_note": matches.notes, "note": _filter_notes(sheet, matches, tables)})
    record, events = inputs.as_record(outages, matches.cell, tables, settings)
    [(last_year,)] = tables.years.aggregate("max(year)").fetchall()
    first_year = min(settings.budget) if isinstance(settings.budget, dict) else last_year + 1
    candidates = Candidates(
        inputs.as_projects(sheet),
        sheet.annual_cost.to_numpy(),
        sheet.lifetime_years.to_numpy(),
        settings.discount_rate,
        matches.touches,
        years=len(settings.budgets) or 1,
        earliest=sheet.earliest_year.fillna(0).to_numpy(int) - first_year if settings.budgets else 0,
    )
    # A treatment that finds nothing on a unit is no mistake, and the inventory has findings of its own.
    matches_somewhere = pd.Series(np.diff(matches.touches.indptr) > 0).groupby(sheet.place).transform("any")
    is_quiet = sheet.unit.notna() & matches_somewhere & (np.diff(matches.touches.indptr) == 0)
    notes.loc[is_quiet, "unmatched_note"] = None
    is_priced = (candidates.sum_touched(record, np.isnan(record.cost)) == 0) & record.prices.is_priced.any()
    tallies = tally_limits(sheet, settings.plan_limits)
    return Matched(
        sheet,
        outages["outage_id"],
        Appraiser(candidates, record, events, settings.seed),
        notes,
        list(sheet_findings(sheet, columns, record.customer_hours, settings.limited_columns)),
        is_priced,
        _is_for_money(settings.plan_for, is_priced.all(), record),
        tallies,
        Rules.of(candidates.builds, settings.budgets or [0], tallies),
        first_year,
    )


def _schema(part: str) -> pa.Schema:
    return pa.schema(PARTS[part].value_type)


def _appraisals(projects: pd.DataFrame, plan: dict[str, Any], parts: dict[str, Any]) -> pa.Table:
    table = pa.concat_tables([to_table(projects, FIGURES), to_table([plan], FIGURES)])
    for name, kind in PARTS.items():
        rows = parts.get(name, [])
        rows = rows if isinstance(rows, pa.Table) else to_table(rows, _schema(name))
        # Only the last row's list has entries.
        ends = pa.array([0] * len(table) + [len(rows)], pa.int32())
        entries = pa.StructArray.from_arrays([column.combine_chunks() for column in rows.columns], fields=rows.schema)
        table = table.append_column(name, pa.ListArray.from_arrays(ends, entries, kind))
    return table


def _check_budget(sheet: pd.DataFrame, settings: Settings) -> None:
    if settings.budget is None:
        return
    required, total = (
        sheet[sheet.is_required].sort_values("cost", ascending=False, kind="stable"),
        sum(settings.budgets),
    )
    if required.cost.sum() > total * (1 + 1e-12):
        raise SettingsError(
            f"budget is {total:,.12g}, and the required projects cost {required.cost.sum():,.12g}. The dearest is "
            f'"{required.project.iloc[0]}" ({required.place.iloc[0]}). Raise budget, or require fewer.'
        )
    if not isinstance(settings.budget, dict):
        for late in sheet[sheet.earliest_year.notna()].itertuples():
            raise SettingsError(
                f'{late.place}: "{late.project}" has an earliest_year, and budget names no year. Give the money of '
                f"each year, as in budget: {{{late.earliest_year:.0f}: {total:.0f}}}."
            )
        return
    for late in required[required.earliest_year.fillna(0) > max(settings.budget)].itertuples():
        raise SettingsError(
            f'{late.place}: "{late.project}" is required, and its earliest_year is after {max(settings.budget)}, the '
            "last year of budget. Change either."
        )


def _obstacle(tables: inputs.Tables) -> str | None:
    [(outages, counted)] = tables.event_outages.aggregate("count(*), count(customers)").fetchall()
    if not outages:
        return "Projects act on single outages, and the record has none."
    if counted < outages:
        return "The extract has no count of customers. Name its header in columns."
    if not len(tables.period.filter("period_years > 0")):
        return "The record has no length, so no yearly figures. Set period_start and period_end."
    return None


def _filter_notes(sheet: pd.DataFrame, matches: Matches, tables: inputs.Tables) -> list[str | None]:
    """A column such as `circuit`, without `where_`, would quietly let each project touch the whole utility."""
    if not matches.touches.nnz:
        first = int(np.argmin(sheet.source_line))
        raise InputError(
            f'{sheet.place[first]}: no project matches any outage. For "{sheet.project[first]}": '
            f"{matches.notes[first]} Write the values as the extract has them."
        )
    of_outages = {header_key(name) for name in (*STANDARD_COLUMNS, *landed_headers(tables.outage_files))}
    of_outages |= {"feeder", "feederid", "circuitid"}
    of_outages -= {"id", "status", "notes", "comments", "description", "type"}
    filtered = {name for filters in sheet.filters for name in filters}
    of_outages -= set(map(header_key, filtered))
    notes, has_places = [], any(map(names_units, filtered))
    for project, note in zip(sheet.itertuples(), matches.notes, strict=True):
        unread = next((text for text in project.other_cells if header_key(text) in of_outages), None)
        if unread and not has_places:
            raise InputError(
                f'{project.source_file}: the column "{unread}" is no filter, so every project would touch the whole '
                f"utility. Call it where_{unread}, or delete it."
            )
        ignored = unread and f'The column "{unread}" is no filter. If it should be, call it where_{unread}.'
        notes.append(
            join_notes([note if project.filters else "It has no filter, so it touches every outage.", ignored])
        )
    return notes


def _is_for_money(plan_for: str | None, is_priced: bool, record: Record) -> bool:
    if plan_for == "net_present_value" and not is_priced:
        raise SettingsError(f"plan_for is net_present_value. {record.prices.note} Or plan for customer_hours.")
    return plan_for != "customer_hours" and is_priced


def _is_customers_money(column: str) -> bool:
    return "customer_cost" in column or "of_benefits" in column


def _record_note(record: Record, tables: inputs.Tables, settings: Settings) -> str | None:
    has_own_year = record.prices.year != settings.price_year and record.prices.is_priced.any()
    return join_notes(
        [
            f"Benefits are in dollars of {record.prices.year}. Set price_year to match your costs."
            if has_own_year
            else None,
            f"A year is extrapolated from only {365.25 * record.years:.1f} days." if record.years < 0.99 else None,
            "The record spans too few weeks to resample." if record.weeks < MIN_WEEKS else None,
            tables.period.select("period_note").fetchall()[0][0],
        ]
    )


def _step(budget: float, choice: Choice, matched: Matched) -> dict[str, Any]:
    candidates, record = matched.appraiser.candidates, matched.appraiser.record
    selected, (project, year) = candidates.chosen(choice.selected), np.nonzero(candidates.by_year(choice.selected))
    rows, shares = candidates.shares_under(selected, record)
    avoided = (1 - shares.prod(axis=1)) / record.own_years[rows]
    builds = zip(matched.sheet.project.iloc[project], (matched.first_year + year).tolist(), strict=True)
    return {
        "budget": budget,
        "cost": candidates.projects.cost @ selected,
        "projects": selected.sum(),
        YEARLY["expected_hours"]: record.expected_hours[rows] @ avoided,
        YEARLY["historic_hours"]: record.customer_hours[rows] @ avoided,
        "net_present_value": choice.value if matched.in_money else None,
        "upper_bound": choice.bound,
        "optimality_gap_percent": 100 * choice.gap,
        "builds": [{"project": name, "build_year": build_year} for name, build_year in builds],
    }


def _limit(tally: Tally) -> dict[str, Any]:
    limit = tally.limit
    return {
        "name": limit.name,
        "filter": describe(limit.where),
        "summed_column": limit.sum,
        "kind": limit.kind,
        "bound": limit.bound,
        "is_each_year": limit.each_year,
    }


def _limits(chooser: Chooser, weights: np.ndarray, plan: Choice, matched: Matched) -> Iterator[dict[str, Any]]:
    for place, tally in enumerate(matched.tallies):
        forgone = worth_forgone(chooser, weights, matched.rules, plan, place)
        achieved = tally.achieved(matched.appraiser.candidates.by_year(plan.selected))
        yield _limit(tally) | {"achieved": achieved, "is_binding": bool(forgone), "worth_forgone": forgone}


def _plan_figures(builds: np.ndarray, matched: Matched) -> dict[str, Any]:
    candidates, record = matched.appraiser.candidates, matched.appraiser.record
    found, selected = matched.appraiser.of_plan(builds), candidates.chosen(builds)
    all_hours = record.yearly_hours
    return found | {
        "first_year": matched.first_year,
        "last_year": matched.first_year + candidates.years - 1,
        "annual_cost": candidates.annual_cost @ selected,
        "levelised_cost_per_year": (candidates.present_cost / candidates.annuity) @ selected,
        "expected_share_percent": percent(found[YEARLY["expected_hours"]], all_hours),
        "historic_share_percent": percent(found[YEARLY["historic_hours"]], all_hours),
    }


def _plan_notes(choice: Choice, projects: pd.DataFrame, matched: Matched) -> list[str]:
    notes, candidates = [], matched.appraiser.candidates
    if not choice.selected.any():
        within = "the budget and plan_limits" if matched.tallies else "the budget"
        notes.append(f"No project within {within} {'is worth its cost' if matched.in_money else 'avoids any hours'}.")
    if unmatched := (projects.outages == 0).sum():
        notes.append(f"{unmatched:,} of the {len(projects):,} projects matched no outage; project_benefits says why.")
    if idle := (projects.is_selected & (projects.outages == 0) & ~candidates.projects.is_required).sum():
        notes.append(f"Of those, the plan has {idle:,} only to meet a limit.")
    if late := np.sum(candidates.earliest >= candidates.years):
        notes.append(f"For {late:,} of the projects, earliest_year is after the plan's last.")
    if choice.gap > 0.01:
        cause = "So many projects overlap" if len(matched.rules.most) == 1 else "There are so many choices"
        notes.append(f"{cause} that a plan better by up to {choice.gap:.1%} could not be ruled out.")
    return notes
