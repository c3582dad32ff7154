"""The synthetic utility's circuit list, the treatments that each circuit could get, and a plan's budgets and limits."""

from pathlib import Path

import numpy as np
import pandas as pd

PROJECTS_FILE, INVENTORY_FILE = "projects.csv", "circuits.csv"
MOST_CIRCUITS, TYPICAL_MILES = 100, 20
# Each treatment's cells, and its cost and annual cost on a typical circuit, in years of a mean circuit's losses.
_TREATMENTS: dict[str, tuple[dict[str, object], float, float]] = {
    "Trim": ({"lifetime_years": 8, "harden_percent": 40, "where_cause": "Tree"}, 0.2, 0.02),
    "Cover": ({"lifetime_years": 30, "harden_percent": 60, "where_cause": "Tree; Wind; Animal"}, 1.2, 0),
    "Bury": ({"lifetime_years": 40, "harden_percent": 85}, 4, 0),
    "Reclosers": ({"lifetime_years": 20, "fewer_customers_percent": 25, "cost_per": "circuit"}, 0.4, 0.01),
}
_COLUMNS = [
    "project", "cost", "annual_cost", "cost_per", "lifetime_years", "harden_percent", "fewer_customers_percent",
    "choose_one_of", "where_cause",
]  # fmt: skip
_YEARLY_SHARES = (0.4, 0.3, 0.3)
_LIMITS = """
  - {name: communities, where: {disadvantaged: "yes"}, at_least_percent: 30}
  - {name: crews, sum: overhead_miles, at_most: 300, each_year: true}"""


def write_projects(
    folder: Path, circuits: list[str], yearly_loss: float, first_year: int, random: np.random.Generator
) -> dict[str, str]:
    """Returns the plan's settings. `yearly_loss` is what outages cost the customers of all circuits."""
    listed = pd.DataFrame({"circuit": circuits[:MOST_CIRCUITS]})
    listed["overhead_miles"] = np.round(TYPICAL_MILES * random.lognormal(0, 0.35, len(listed)), 1)
    listed["disadvantaged"] = np.where(listed.index % 5 == 0, "yes", "no")
    rows, circuit_loss = [], yearly_loss / len(circuits)
    for name, (cells, cost, annual_cost) in _TREATMENTS.items():
        unit = circuit_loss / (1 if "cost_per" in cells else TYPICAL_MILES)
        money = {"cost": _rounded(cost * unit), "annual_cost": _rounded(annual_cost * unit)}
        group = "Rebuild" if name in ("Cover", "Bury") else None
        rows.append({"project": name, "cost_per": "overhead_miles", "choose_one_of": group} | money | cells)
    sheet = pd.DataFrame(rows, columns=_COLUMNS)
    (folder / INVENTORY_FILE).write_bytes(listed.to_csv(index=False, lineterminator="\n").encode())
    (folder / PROJECTS_FILE).write_bytes(sheet.to_csv(index=False, float_format="%.0f", lineterminator="\n").encode())
    total = _rounded(0.36 * circuit_loss * len(listed))
    budget = ", ".join(f"{year}: {round(share * total)}" for year, share in enumerate(_YEARLY_SHARES, first_year))
    return {"projects": PROJECTS_FILE, "inventory": INVENTORY_FILE, "budget": f"{{{budget}}}", "plan_limits": _LIMITS}


def _rounded(money: float) -> int:
    return round(float(f"{money:.2g}"))
