"""The synthetic utility's candidate projects: four for each of some circuits, and one for the whole utility."""

from pathlib import Path

import numpy as np
import pandas as pd

MOST_CIRCUITS = 24
# Each kind's cells, and its typical cost and annual cost in years of a mean circuit's losses.
_KINDS: dict[str, tuple[dict[str, object], float, float]] = {
    "Trim": ({"lifetime_years": 8, "harden_percent": 40, "where_cause": "Tree"}, 0.3, 0.03),
    "Cover": ({"lifetime_years": 30, "harden_percent": 60, "where_cause": "Tree; Wind; Animal"}, 2.5, 0),
    "Bury": ({"lifetime_years": 40, "harden_percent": 85}, 9, 0),
    "Reclosers": ({"lifetime_years": 20, "fewer_customers_percent": 25}, 1.3, 0.02),
}
_COLUMNS = [
    "project", "cost", "annual_cost", "lifetime_years", "harden_percent", "fewer_customers_percent", "shorter_percent",
    "choose_one_of", "where_circuit", "where_cause",
]  # fmt: skip


def write_projects(path: Path, circuits: list[str], yearly_loss: float, random: np.random.Generator) -> int:
    """Returns a budget for about a fifth of them. `yearly_loss` is what outages cost the customers of all circuits."""
    unit = yearly_loss / len(circuits)
    crews = {"cost": 0.1 * yearly_loss, "annual_cost": 0.01 * yearly_loss, "lifetime_years": 10, "shorter_percent": 5}
    rows: list[dict[str, object]] = [{"project": "Crew dispatch", **crews}]
    for circuit in circuits[:MOST_CIRCUITS]:
        length = random.lognormal(0, 0.35)
        for kind, (cells, cost, annual_cost) in _KINDS.items():
            money = {"cost": cost * length * unit, "annual_cost": annual_cost * length * unit}
            group = f"Rebuild {circuit}" if kind in ("Cover", "Bury") else None
            rows.append(
                {"project": f"{kind} {circuit}", "choose_one_of": group, "where_circuit": circuit} | money | cells
            )
    sheet = pd.DataFrame(rows, columns=_COLUMNS)
    sheet[["cost", "annual_cost"]] = sheet[["cost", "annual_cost"]].map(_rounded)
    path.write_bytes(sheet.to_csv(index=False, float_format="%.0f", lineterminator="\n").encode())
    return _rounded(0.08 * sheet.cost.sum())


def _rounded(money: float) -> int:
    return round(float(f"{money:.2g}"))
