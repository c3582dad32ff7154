"""Appraises the projects, chooses the plan, and tests it."""

import json
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from grid_resilience.analysis.plan import inputs
from grid_resilience.analysis.plan.alternatives import frontier, selection_frequency
from grid_resilience.analysis.plan.backtest import STRATEGIES, backtest_rows
from grid_resilience.analysis.plan.benefits import Appraiser, percent
from grid_resilience.analysis.plan.candidates import Candidates
from grid_resilience.analysis.plan.choosing import Choice, Chooser
from grid_resilience.analysis.plan.matching import Matches, describe, match_projects, names_units
from grid_resilience.analysis.plan.record import Record
from grid_resilience.analysis.plan.schema import APPRAISALS, BACKTEST, FRONTIER, PLAN_OUTAGES, YEARLY
from grid_resilience.analysis.stats.by_area import join_notes
from grid_resilience.analysis.stats.resampling import MIN_WEEKS
from grid_resilience.errors import InputError, SettingsError
from grid_resilience.readers.outages.cells import landed_headers
from grid_resilience.readers.small_table import header_key
from grid_resilience.settings import Settings
from grid_resilience.settings.scenarios import STANDARD_COLUMNS
from grid_resilience.tables import to_table

NO_BUDGET = "No plan is chosen without a budget. budget_frontier shows what each would buy."


class _Matched(NamedTuple):
    """The projects matched to the outages, from which each of the plan's tables starts."""

    outage_ids: pa.ChunkedArray
    record: Record
    events: dict[str, pd.Categorical]
    candidates: Candidates
    unmatched_notes: list[str | None]
    filter_notes: list[str | None]
    is_priced: np.ndarray  # for each project
    in_money: bool


def appraisals_table(tables: inputs.Tables, settings: Settings) -> pa.Table:
    """A row for each project alone, and one with no `project` for the plan."""
    if not len(tables.projects):
        return APPRAISALS.empty_table()
    sheet, budget = inputs.read_sheet(tables), settings.budget
    found = {"project": sheet.project, "filter": sheet.filters.map(describe), "is_selected": False}
    if not (matched := _match(tables, settings)):
        obstacle = _obstacle(tables)
        return _appraisals(pd.DataFrame(found).assign(note=obstacle), {"budget": budget, "note": obstacle})
    record, candidates, is_priced, in_money = matched.record, matched.candidates, matched.is_priced, matched.in_money
    appraiser = Appraiser(candidates, record, matched.events, settings.seed)
    record_note = _record_note(record, tables, settings)

    projects = appraiser.of_projects().assign(**found, unmatched_note=matched.unmatched_notes)
    projects.loc[~is_priced, [name for name in projects if _is_customers_money(name)]] = np.nan
    projects["note"] = [
        join_notes([note, None if priced else record.prices.note, record_note])
        for note, priced in zip(matched.filter_notes, is_priced, strict=True)
    ]
    plan: dict[str, Any] = {
        "plan_for": "net_present_value" if in_money else "customer_hours",
        "price_year": record.prices.year,
    }
    plan |= record.weighting._asdict()
    if budget is None:
        return _appraisals(projects, plan | {"note": NO_BUDGET})

    problem = candidates.for_expected(record, in_money)
    chooser = Chooser(problem.objective)
    choice = chooser.without_idle(chooser.choose(problem.weights, budget), problem.weights)
    frequency, plan["histories"] = selection_frequency(
        chooser, problem, record, budget, choice, in_money, settings.seed
    )
    projects = projects.assign(is_selected=choice.selected, selected_in_histories_percent=100 * frequency)
    plan |= _step(budget, choice, candidates, record, in_money) | _plan_figures(choice.selected, appraiser)
    if not (is_priced[choice.selected].all() and is_priced.any()):
        plan = {name: value for name, value in plan.items() if not _is_customers_money(name)}
    notes = [*_plan_notes(choice, projects, in_money), record.prices.note, record_note, plan["range_note"]]
    return _appraisals(projects, plan | {"note": join_notes(notes)})


def plan_outages_table(tables: inputs.Tables, appraisals: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """The outages that the selected projects touch, with the shares of each that they leave."""
    selected = _selected(appraisals)
    if not selected.any() or not (matched := _match(tables, settings)):
        return PLAN_OUTAGES.empty_table()
    rows, shares = matched.candidates.shares_under(selected, matched.record)
    return pa.table([matched.outage_ids.take(rows), *shares.T], schema=PLAN_OUTAGES)


def frontier_table(tables: inputs.Tables, appraisals: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """The best set for each of a range of budgets. At the user's own budget that is the plan."""
    if not (matched := _match(tables, settings)):
        return FRONTIER.empty_table()
    problem, plan = matched.candidates.for_expected(matched.record, matched.in_money), None
    if settings.budget is not None:
        selected, [(bound,)] = _selected(appraisals), appraisals.aggregate("max(upper_bound)").fetchall()
        plan = Choice(selected, problem.objective.value(selected, problem.weights), bound)
    steps = frontier(Chooser(problem.objective), problem.weights, settings.budget, plan)
    return to_table((_step(*step, matched.candidates, matched.record, matched.in_money) for step in steps), FRONTIER)


def backtest_table(tables: inputs.Tables, years: pd.DataFrame, settings: Settings) -> pa.Table:
    """`years` is int_gridres__years."""
    if not (matched := _match(tables, settings)):
        return BACKTEST.empty_table()
    if settings.budget is None:
        return to_table([{"strategy": strategy, "note": NO_BUDGET} for strategy in STRATEGIES], BACKTEST)
    rows = backtest_rows(matched.candidates, matched.record, years, settings.budget, matched.in_money)
    return to_table(rows, BACKTEST)


def _match(tables: inputs.Tables, settings: Settings) -> _Matched | None:
    """None where there are no projects, or the record cannot appraise them."""
    if not len(tables.projects):
        return None
    sheet = inputs.read_sheet(tables)
    _check_budget(sheet, settings.budget)
    if _obstacle(tables):
        return None
    outages, columns = inputs.read_outages(tables, sheet)
    matches = match_projects(sheet.filters.tolist(), columns, len(outages))
    filter_notes = _filter_notes(sheet, matches, tables)
    record, events = inputs.as_record(outages, matches.cell, tables, settings)
    lifetimes, annual_costs = sheet.lifetime_years.to_numpy(), sheet.annual_cost.to_numpy()
    candidates = Candidates(inputs.as_projects(sheet), annual_costs, lifetimes, settings.discount_rate, matches.touches)
    is_priced = (candidates.sum_touched(record, np.isnan(record.cost)) == 0) & record.prices.is_priced.any()
    in_money = _is_for_money(settings.plan_for, is_priced.all(), record)
    return _Matched(outages["outage_id"], record, events, candidates, matches.notes, filter_notes, is_priced, in_money)


def _appraisals(projects: pd.DataFrame, plan: dict[str, Any]) -> pa.Table:
    return pa.concat_tables([to_table(projects, APPRAISALS), to_table([plan], APPRAISALS)])


def _selected(appraisals: DuckDBPyRelation) -> np.ndarray:
    """In the order of `inputs.read_sheet`."""
    return appraisals.filter("project is not null").order("project").df().is_selected.to_numpy(bool)


def _check_budget(sheet: pd.DataFrame, budget: float | None) -> None:
    required = sheet[sheet.is_required].sort_values("cost", ascending=False, kind="stable")
    if budget is not None and required.cost.sum() > budget * (1 + 1e-12):
        raise SettingsError(
            f"budget is {budget:,.12g}, and the required projects cost {required.cost.sum():,.12g}. The dearest is "
            f'"{required.project.iloc[0]}" ({required.place.iloc[0]}). Raise budget, or require fewer.'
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
        unread = next(
            (text for text in json.loads(project.other_cells or "{}") if header_key(text) in of_outages), None
        )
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


def _step(budget: float, choice: Choice, candidates: Candidates, record: Record, in_money: bool) -> dict[str, Any]:
    rows, shares = candidates.shares_under(choice.selected, record)
    avoided = (1 - shares.prod(axis=1)) / record.years
    return {
        "budget": budget,
        "cost": candidates.projects.cost @ choice.selected,
        "projects": choice.selected.sum(),
        YEARLY["expected_hours"]: record.expected_hours[rows] @ avoided,
        YEARLY["historic_hours"]: record.customer_hours[rows] @ avoided,
        "net_present_value": choice.value if in_money else None,
        "upper_bound": choice.bound,
        "optimality_gap_percent": 100 * choice.gap,
    }


def _plan_figures(selected: np.ndarray, appraiser: Appraiser) -> dict[str, Any]:
    candidates, record, found = appraiser.candidates, appraiser.record, appraiser.of_plan(selected)
    all_hours = record.customer_hours.sum() / record.years
    return found | {
        "annual_cost": candidates.annual_cost @ selected,
        "levelised_cost_per_year": (candidates.present_cost / candidates.annuity) @ selected,
        "expected_share_percent": percent(found[YEARLY["expected_hours"]], all_hours),
        "historic_share_percent": percent(found[YEARLY["historic_hours"]], all_hours),
    }


def _plan_notes(choice: Choice, projects: pd.DataFrame, in_money: bool) -> list[str]:
    notes = []
    if not choice.selected.any():
        notes.append(f"No project within the budget {'is worth its cost' if in_money else 'avoids any hours'}.")
    if unmatched := (projects.outages == 0).sum():
        notes.append(f"{unmatched:,} of the {len(projects):,} projects matched no outage; project_benefits says why.")
    if choice.gap > 0.01:
        notes.append(f"So many projects overlap that a plan better by up to {choice.gap:.1%} could not be ruled out.")
    return notes
