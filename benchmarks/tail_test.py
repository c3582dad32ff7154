"""Times a bootstrap sample of the power-law test against the `powerlaw` package, which must fit each sample afresh.

    python benchmarks/tail_test.py [SETTINGS [AREA]]

It takes the event costs of area 1108395 of benchmarks/bchydro.yml, or as many synthetic costs where those files are
absent. It needs the extra `benchmarks`. Times are of the CPU, on one thread.
"""

import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import powerlaw

from grid_resilience.analysis.stats.risk import large_threshold
from grid_resilience.analysis.stats.tail import fixed_cutoff_test, searched_cutoff_test
from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.app.warehouse.build import build
from grid_resilience.app.warehouse.files import open_warehouse
from grid_resilience.settings.load import load_settings


def synthetic_costs(events: int) -> np.ndarray:
    """A lognormal body with a power-law tail."""
    rng = np.random.default_rng(0)
    return rng.lognormal(0, 1.5, events) * (1 + rng.pareto(1, events))


def area_costs(config: str = str(PROJECT_DIR / "benchmarks" / "bchydro.yml"), area: str = "1108395") -> np.ndarray:
    settings = load_settings(Path(config))
    if len(sys.argv) == 1 and not Path(settings.outages[0]).exists():
        print("The real files are absent, so the costs are synthetic.")
        return synthetic_costs(5197)
    with tempfile.TemporaryDirectory() as folder:
        warehouse = Path(folder) / "warehouse.duckdb"
        build(settings, warehouse, ["gridres__events", "gridres__outages", "gridres__rejected_rows"])
        with open_warehouse(warehouse) as connection:
            query = "select total_cost from resilience.events where area = ? and total_cost > 0"
            return connection.execute(query, [area]).df().total_cost.to_numpy()


def timed(function: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    started = time.process_time()
    return function(*arguments), time.process_time() - started


def their_fit(costs: np.ndarray) -> tuple[float, float]:
    with warnings.catch_warnings(action="ignore"):
        fit = powerlaw.Fit(costs, verbose=0)
        return fit.xmin, fit.power_law.alpha - 1


def main() -> None:
    costs = area_costs(*sys.argv[1:])
    # The first calls load the compiled kernels.
    searched_cutoff_test(costs, samples=1)
    fixed_cutoff_test(costs, large_threshold(costs), samples=1)

    ours, seconds = timed(searched_cutoff_test, costs)
    (cutoff, alpha), their_seconds = timed(their_fit, costs)
    print(f"{len(costs):,} event costs")
    print(f"  powerlaw: {their_seconds:.1f} s for one fit; cutoff {cutoff:,.0f}, alpha {alpha:.4f}")
    print(f"  ours: {seconds:.3f} s for the fit and {ours.samples:,} samples; cutoff {ours.cutoff:,.0f}, ", end="")
    print(f"alpha {ours.alpha:.4f}, p {ours.p_value:.2f}")
    print(f"  for each sample, {their_seconds * ours.samples / seconds:,.0f} times as fast (target 10,000)")

    for events in (10_000, 100_000):
        costs = synthetic_costs(events)
        searched, fixed = timed(searched_cutoff_test, costs), timed(fixed_cutoff_test, costs, large_threshold(costs))
        print(f"{events:,} synthetic costs: {searched[1]:.2f} s with the cutoff searched, {fixed[1]:.2f} s fixed")


if __name__ == "__main__":
    main()
