"""A five-year plan from PG&E's circuit list, and a backtest on the towns of Massachusetts. Linux only.

python benchmarks/circuit_plan.py

The outages and the miles are real. The costs, effects and price are assumptions, and the floor for circuits with no
miles in a fire-threat tier stands in for one on disadvantaged communities.
"""

import resource
import tempfile
import time
from pathlib import Path

import duckdb
from built import plan_tables

from grid_resilience.analysis.plan import inputs
from grid_resilience.analysis.plan.choosing import Chooser
from grid_resilience.analysis.plan.table import appraisals_table, match
from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.readers.inventory import read_inventory
from grid_resilience.readers.projects import read_projects
from grid_resilience.settings import Settings
from grid_resilience.settings.load import validate

DATA = PROJECT_DIR.parent / "shared" / "data"
TREATMENTS = """project,cost,cost_per,lifetime_years,harden_percent,choose_one_of
Trim,60000,overhead_miles,8,20,Treatment
Cover,900000,overhead_miles,40,60,Treatment
Bury,3300000,overhead_miles,50,95,Treatment
"""
HALVING = "project,cost,cost_per,lifetime_years,harden_percent\nHalve,1,{},30,50"


def pge_settings(folder: Path, data: Path = DATA) -> Settings:
    listed = duckdb.read_csv(str(data / "pge_circuits/circuits.csv.gz")).filter("year = 2023")
    listed.write_csv(str(folder / "circuits.csv"))
    (folder / "treatments.csv").write_text(TREATMENTS)
    outside_tiers = {"tier2_overhead_miles": 0, "tier3_overhead_miles": 0}
    given = {
        "outages": [str(data / f"pge_circuits/fast_trip_{year}.csv.gz") for year in (2022, 2023)],
        "timezone": "America/Los_Angeles",
        "columns": {"start": "FNL"},
        "customers_served": 5_600_000,
        "cost_per_customer_hour": 200,
        "projects": "treatments.csv",
        "inventory": "circuits.csv",
        "budget": dict.fromkeys(range(2024, 2029), 300e6),
        "plan_limits": [
            {"name": "miles", "sum": "overhead_miles", "at_most": 400, "each_year": True},
            {"name": "outside the tiers", "where": outside_tiers, "at_least_percent": 30},
        ],
    }
    return validate(given, folder, "the benchmark")


def massachusetts_settings(folder: Path, data: Path = DATA) -> Settings:
    """Each town can have its outages halved."""
    outages = duckdb.read_csv(str(data / "massachusetts/outages.csv.gz"), all_varchar=True)
    towns = outages.aggregate("actual_city_town, max(try_cast(hh_total as integer)) as households")
    towns.filter("households > 0").order("all").write_csv(str(folder / "towns.csv"))
    (folder / "halve.csv").write_text(HALVING.format("households"))
    given = {
        "outages": str(data / "massachusetts/outages.csv.gz"),
        "timezone": "America/New_York",
        "customers_served": 2_750_000,
        "period_start": "2016-01-01",
        "projects": "halve.csv",
        "inventory": "towns.csv",
    }
    return validate(given, folder, "the benchmark")


def show(tables: inputs.Tables, settings: Settings, *parts: str) -> None:
    started = time.process_time()
    plan = duckdb.from_arrow(appraisals_table(tables, settings)).filter("project is null")
    print(f"The plan with its histories, frontier and backtest: {time.process_time() - started:.1f} s of CPU time")
    print(plan.select("projects, cost, optimality_gap_percent, expected_share_percent").df().to_string(index=False))
    for part in parts:
        print(plan.select(f"unnest({part}, recursive := true)").df().drop(columns="builds", errors="ignore").to_csv())


def pge(tables: inputs.Tables, settings: Settings) -> None:
    plans = []
    for _ in range(2):
        started, matched = time.process_time(), match(inputs.read_sheet(tables), tables, settings)
        problem = matched.appraiser.candidates.for_expected(matched.appraiser.record, matched.in_money)
        plans.append(Chooser(problem.objective, matched.rules.use).choose(problem.weights, matched.rules))
        print(f"{len(matched.sheet):,} candidates; the main plan: {time.process_time() - started:.1f} s of CPU time")
    print("The same plan twice:", (plans[0].selected == plans[1].selected).all())
    show(tables, settings, "limits", "frontier", "backtest", "findings")


def massachusetts(tables: inputs.Tables, settings: Settings) -> None:
    """Over five years the budget covers a share of the cost of treating every town."""
    towns = read_inventory(Path(settings.inventory), ["actual_city_town"])
    for cost_per in ("households", "actual_city_town"):
        Path(settings.projects).write_text(HALVING.format(cost_per))
        projects = read_projects(settings.projects, towns)
        for percent in (2, 4, 8, 16):
            budget = dict.fromkeys(range(2019, 2024), round(sum(projects["cost"].to_pylist()) * percent / 100 / 5))
            with_budget = settings.model_copy(update={"budget": budget})
            plans = appraisals_table(tables._replace(projects=duckdb.from_arrow(projects)), with_budget)
            shares = {
                row["strategy"]: round(row["delivered_share_percent"], 1) for row in plans["backtest"][-1].as_py()
            }
            print(
                f"{len(projects)} towns, cost_per {cost_per}, {percent}%, {budget[2019]:,} a year: delivered {shares}"
            )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        settings = pge_settings(Path(folder))
        tables = plan_tables(settings)
        pge(tables, settings)
        print("For customer hours, which spends every budget:")
        show(tables, settings.model_copy(update={"plan_for": "customer_hours"}), "limits", "frontier")
        print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.2f} GB")
        settings = massachusetts_settings(Path(folder))
        massachusetts(plan_tables(settings), settings)


if __name__ == "__main__":
    main()
