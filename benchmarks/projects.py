"""A whole run on a million synthetic outages, without and with 20,000 overlapping projects. Linux only.

python benchmarks/projects.py [--size 1000000] [--projects 20000]
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import yaml
from runs import GRIDRES, measure

from grid_resilience.settings.plan import PlanSettings

# Each feeder's four projects, with their typical cost in years of a mean feeder's losses.
KINDS = [
    ({"lifetime_years": 8, "harden_percent": 40, "where_cause": "Tree"}, 0.5),
    ({"lifetime_years": 30, "harden_percent": 60, "where_cause": "Tree;Wind;Animal"}, 2.5),
    ({"lifetime_years": 40, "harden_percent": 85}, 7),
    ({"lifetime_years": 20, "fewer_customers_percent": 25, "shorter_percent": 10}, 2),
]
# These overlap the projects of every feeder.
PROGRAMMES = [
    ({"lifetime_years": 10, "shorter_percent": 5}, 0.1),
    ({"lifetime_years": 15, "harden_percent": 30, "where_cause": "Animal"}, 0.03),
    ({"lifetime_years": 25, "harden_percent": 20, "where_cause": "Equipment;Wind"}, 0.15),
    ({"lifetime_years": 10, "shorter_percent": 20, "where_cause": "Tree"}, 0.2),
]


def write_inputs(folder: Path, size: int, projects: int) -> None:
    """Writes without.yml and with.yml. The outages of each circuit are divided among feeders by their place."""
    demo = ["demo", "--out", str(folder), "--size", str(size), "--stations", "8"]
    subprocess.run([*GRIDRES, *demo], check=True, capture_output=True)
    feeders = (projects - len(PROGRAMMES)) // len(KINDS)
    extract = duckdb.read_csv(str(folder / "outages.csv"), all_varchar=True)
    extract.select(f"*, 'F' || hash(Latitude, Longitude) % {feeders} as Section").write_csv(str(folder / "feeders.csv"))
    settings = yaml.safe_load((folder / "gridres.yml").read_text())
    settings = {
        key: value for key, value in settings.items() if key not in (*PlanSettings.model_fields, "completed_projects")
    }
    settings["outages"] = "feeders.csv"
    (folder / "without.yml").write_text(yaml.safe_dump(settings))

    truth, random = yaml.safe_load((folder / "truth.json").read_text()), np.random.default_rng(0)
    loss = settings["cost_per_customer_hour"] * truth["customer_hours"] / truth["years"]
    rows = [cells | {"cost": cost * loss} for cells, cost in PROGRAMMES] + [
        cells
        | {"cost": cost * loss / feeders * random.lognormal(0, 0.5), "where_section": f"F{feeder}"}
        | {"choose_one_of": f"F{feeder}" if cells["lifetime_years"] >= 30 else None}
        for feeder in range(feeders)
        for cells, cost in KINDS
    ]
    sheet = pd.DataFrame(rows).round()
    sheet.to_csv(folder / "candidates.csv", index_label="project")
    plan = {"projects": "candidates.csv", "budget": round(0.1 * sheet.cost.sum())}
    (folder / "with.yml").write_text(yaml.safe_dump(settings | plan))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=1_000_000)
    parser.add_argument("--projects", type=int, default=20_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        write_inputs(folder := Path(name), arguments.size, arguments.projects)
        for run in ("without", "with"):
            measure(f"{run} projects", [*GRIDRES, "run", "--config", f"{run}.yml", "--out", run], folder)
        with duckdb.connect(str(folder / "with" / "warehouse.duckdb"), read_only=True) as warehouse:
            print(warehouse.sql("select projects, optimality_gap_percent from resilience.portfolio"))
            print(warehouse.sql("select count(*), max(optimality_gap_percent) from resilience.budget_frontier"))


if __name__ == "__main__":
    main()
