"""Backtests of the plan over several kinds of unit, budgets and first test years, on real and synthetic outages.

Each unit has a project of cost 1 that removes all its outages, so a share is that of the chosen units' hours.

python benchmarks/plan_backtests.py
"""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from built import plan_tables
from scipy import sparse

from grid_resilience.analysis.plan import inputs
from grid_resilience.analysis.plan.backtest import backtest_rows
from grid_resilience.analysis.plan.candidates import Candidates
from grid_resilience.analysis.plan.objective import Projects
from grid_resilience.analysis.plan.rules import Rules
from grid_resilience.settings.load import load_settings
from grid_resilience.synthetic import write_utility

BUDGETS = (3, 5, 10, 25)


def backtests(path: Path, first_year: int, test_years: range, columns: list[str], degrees: list[float]) -> pd.DataFrame:
    settings = load_settings(path)
    tables = plan_tables(settings)
    sheet = pd.DataFrame({"filters": [dict.fromkeys(columns, ())], "place": ""})
    outages, units = inputs.read_outages(tables, sheet)
    places = tables.event_outages.order("outage_id").select("latitude, longitude").df()
    for size in degrees:
        units[f"cells of {size} degrees"] = pd.Categorical((places // size @ [10**5, 1]).fillna(0))
    years, found = tables.years.filter(f"year >= {first_year}").df(), []
    for name, unit in units.items():
        count = len(unit.categories)
        record, _ = inputs.as_record(outages, unit.codes.astype(np.int64), tables, settings)
        record = record.take(np.flatnonzero(record.year >= first_year), years.years_covered.sum())
        projects = Projects(np.tile([0.0, 1, 1], (count, 1)), np.ones(count), np.full(count, -1), np.zeros(count, bool))
        candidates = Candidates(projects, np.zeros(count), np.ones(count), 0, sparse.csr_array(sparse.eye(count) > 0))
        for year in test_years:
            for budget in BUDGETS:
                rules = Rules.of(candidates.builds, [budget])
                plan, worst, best = backtest_rows(candidates, record, years.assign(first_test_year=year), rules, False)
                shares = [row[f"{side}_share_percent"] for row in (plan, worst) for side in ("promised", "delivered")]
                found.append((f"{count} of {name}", year, budget, *shares, best["delivered_share_percent"]))
    names = ["units", "year", "budget", "promised", "delivered", "worst_promised", "worst_delivered", "hindsight"]
    return pd.DataFrame(found, columns=names)


def main() -> None:
    real = backtests(Path(__file__).with_name("bchydro.yml"), 2021, range(2023, 2026), ["municipality"], [0.2, 0.05])
    with tempfile.TemporaryDirectory() as folder:
        synthetic = backtests(write_utility(Path(folder)), 2019, range(2022, 2025), ["circuit"], [])
    found = pd.concat([real, synthetic])
    print(real[real.units.str.contains("municipality")].round(1).to_string(index=False))
    found["within_a_fifth"] = (found.promised / found.delivered - 1).abs() <= 0.2
    found["beats_worst"], found["loses_to_worst"] = (
        found.delivered > found.worst_delivered + 1e-9,
        found.delivered < found.worst_delivered - 1e-9,
    )
    print(found.drop(columns=["year", "budget"]).groupby("units", sort=False).mean().round(2).to_string())


if __name__ == "__main__":
    main()
