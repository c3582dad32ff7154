"""What many scenarios cost: the warehouse's size on the real data, and time where each touches one of many areas.

python benchmarks/many_scenarios.py
"""

import tempfile
from pathlib import Path

import duckdb
import yaml
from runs import GRIDRES, measure, real_settings, warehouse_bytes

RUN = [*GRIDRES, "run", "--no-report"]


def warehouse_size(folder: Path) -> None:
    sizes = []
    for count in (7, 82):
        sweep = {"name": "harden", "harden_percent": [80 * (step + 1) / count for step in range(count)]}
        (folder / "gridres.yml").write_text(yaml.safe_dump(real_settings() | {"scenarios": [sweep]}))
        measure(f"{count} scenarios", [*RUN, "--out", str(count)], folder)
        sizes.append(warehouse_bytes(folder / str(count)))
    print(f"The warehouses take {sizes[0] / 1e6:.0f} and {sizes[1] / 1e6:.0f} MB: {sizes[1] / sizes[0]:.2f} times.")


def scenario_for_each_area(folder: Path) -> None:
    """Every run touches each outage once, so a cost that follows the outages touched stays level."""
    measure("writing the utility", [*GRIDRES, "demo", "--out", "."], folder)
    settings = yaml.safe_load((folder / "gridres.yml").read_text())
    dropped = ("projects", "completed_projects", "inventory", "budget", "plan_limits", "customers_served")
    settings = {key: value for key, value in settings.items() if key not in dropped}
    extract = duckdb.read_csv(str(folder / "outages.csv"), all_varchar=True)
    for count in (6, 24, 60):
        extract.select(f"*, 'S' || hash(Latitude, Longitude) % {count} as Section").write_csv(str(folder / "split.csv"))
        scenarios = [{"name": f"s{n}", "harden_percent": 10, "where": {"Section": f"S{n}"}} for n in range(count)]
        # The second run differs in its scenarios alone, so it builds little else.
        for label, percent in ((f"{count} by {count}, whole run", 10), (f"{count} by {count}, scenarios alone", 20)):
            of_run = [scenario | {"harden_percent": percent} for scenario in scenarios]
            changes = {"outages": "split.csv", "area_by": "Section", "scenarios": of_run}
            (folder / "gridres.yml").write_text(yaml.safe_dump(settings | changes))
            measure(label, [*RUN, "--out", str(count)], folder)


if __name__ == "__main__":
    for benchmark in (warehouse_size, scenario_for_each_area):
        with tempfile.TemporaryDirectory() as name:
            benchmark(Path(name))
