"""Times a repeat of 10% hardening, with all metrics and risk, against vectorised pandas, and traces its memory.

    python benchmarks/hardening.py [WAREHOUSE ...]

It takes area 1108395 of benchmarks/bchydro.yml, where those files are present, and a synthetic million outages in one
area; or the largest area with wind of each warehouse given. Then it times a hurricane under event_link_km, whose cost
must follow its outages and not their pairs. Times are of the CPU, on one thread.
"""

import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from pandas_rerun import PandasRerun

from grid_resilience.analysis.events.linking import index_events
from grid_resilience.analysis.kernels.draws import Removal, draw_kept, stream_key
from grid_resilience.analysis.kernels.metrics import OUTAGE, Restoration
from grid_resilience.analysis.prices import OutagePrices
from grid_resilience.analysis.rerun.change import Change
from grid_resilience.analysis.rerun.history import NO_WIND, History
from grid_resilience.analysis.rerun.inputs import Tables, group_events, read_record
from grid_resilience.analysis.rerun.repeats import RISK_METRICS, Rerun, Sampling
from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.app.warehouse.build import build
from grid_resilience.app.warehouse.files import open_warehouse, stored_settings
from grid_resilience.settings.load import load_settings
from grid_resilience.synthetic import write_utility

KEEP_SHARE = 0.9
REPEATS = 2000
MODELS = (
    "int_gridres__event_outages",
    "int_gridres__events",
    "gridres__areas",
    "int_gridres__customers_served",
    "gridres__outage_rate_fits",
    "inp_gridres__outage_files",
    "inp_gridres__outage_cells",
    "inp_gridres__interruption_costs",
    "int_gridres__major_events",
    "int_gridres__plan_outages",
    "int_gridres__utility",
    "int_gridres__relinked_outages",
    "int_gridres__utility_events",
)


def warehouses(folder: Path) -> Iterator[tuple[str, Path]]:
    real = load_settings(PROJECT_DIR / "benchmarks" / "bchydro.yml")
    cases = {"real": real} if Path(real.outages[0]).exists() else {}
    synthetic = write_utility(folder, 1_000_000, stations=1, years=20)
    synthetic.write_text(synthetic.read_text() + "method: study\n")
    cases["synthetic"] = load_settings(synthetic)
    for name, settings in cases.items():
        (folder / name).mkdir()
        warehouse = folder / name / "warehouse.duckdb"
        build(settings, warehouse, [*MODELS, "gridres__outages", "gridres__runs"])
        yield name, warehouse


def largest_area(warehouse: Path) -> History:
    with open_warehouse(warehouse) as connection:
        settings = stored_settings(connection)
        histories = read_record(
            Tables(*map(connection.table, (name.removeprefix("gridres__") for name in MODELS))), settings
        ).histories
    if settings.event_link_km:
        sys.exit("The pandas version links outages by time only. Give a warehouse built without event_link_km.")
    return max(histories, key=lambda history: (history.wind_mph != NO_WIND).sum())


def hardening(history: History) -> Removal:
    strata = history.wind_mph - NO_WIND
    return Removal.of(strata, np.full(strata.max() + 1, KEEP_SHARE), "study")


def ours(history: History, repeats: int) -> Rerun:
    change = Change(hardening(history), Restoration(np.ones(len(history.outages), bool)))
    rerun = Rerun(history, change, Sampling(repeats, seed=0, threads=1))
    rerun.add_round()
    return rerun


def check_same_answers(history: History, theirs: PandasRerun, repeats: int = 4) -> None:
    """Given the same draws, both must give the same means and risk."""
    words = draw_kept(hardening(history), stream_key(0, history.area), 0)
    draws = (theirs.outages[words >> np.uint64(repeat) & 1 == 1] for repeat in range(repeats))
    means, risks = zip(*map(theirs.repeat, draws), strict=True)
    rerun = ours(history, repeats)
    np.testing.assert_allclose((history.base.mean + rerun.mean_change.mean)[:-1], np.mean(means, axis=0), rtol=1e-9)
    _, before = theirs.repeat(theirs.outages)
    changes = [rerun.risk_change.mean[RISK_METRICS.index(name)] for name in before.index]
    np.testing.assert_allclose(before + changes, np.mean(risks, axis=0), rtol=1e-9)


def cpu_seconds(function: Callable[[], object]) -> float:
    started = time.process_time()
    function()
    return time.process_time() - started


def peak_bytes(history: History, repeats: int) -> int:
    """Above the area's own arrays. numba allocates through Python, so its memory is traced too."""
    tracemalloc.start()
    ours(history, repeats)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def compare(name: str, history: History) -> None:
    theirs, random = PandasRerun(history, KEEP_SHARE), np.random.default_rng(0)
    check_same_answers(history, theirs)
    # Taken in turns, and the best of each, so that a busy machine slows neither alone.
    our_times, usual_times, tuned_times = [], [], []
    for _ in range(5):
        our_times.append(cpu_seconds(lambda: ours(history, REPEATS)) / REPEATS)
        usual_times += [cpu_seconds(lambda: theirs.repeat(theirs.sample_and_sort(random))) for _ in range(3)]
        tuned_times += [cpu_seconds(lambda: theirs.repeat(theirs.mask(random))) for _ in range(3)]
    print(f"{name}, area {history.area}: {len(history.outages):,} outages in {len(history.events):,} events")
    print(f"  ours: {1000 * min(our_times):.3f} ms a repeat, with the same answers as pandas")
    for way, times in [("pandas", usual_times), ("pandas with numpy's draws and no sort", tuned_times)]:
        print(f"  {way}: {1000 * min(times):.1f} ms; ours is {min(times) / min(our_times):.0f} times as fast")
    peaks = (f"{peak_bytes(history, repeats) / 1e6:.1f} MB at {repeats:,}" for repeats in (1000, 4000))
    print(f"  peak memory: {' and '.join(peaks)} repeats", flush=True)


def hurricane(size: int) -> History:
    """One event, with all its outages open at once over 300 km by 300, and linked within 30 km."""
    random = np.random.default_rng(0)
    outages = np.ones(size, OUTAGE)
    outages["start"] = np.arange(size)
    outages["restore"] = outages["link_until"] = random.integers(size, 2 * size, size)
    events = group_events(outages, np.array([size]))
    places = index_events(outages, events, *random.uniform([27, -83], [30, -80], (size, 2)).T, km=30)
    return History(
        "A", outages, events, None, np.full(size, NO_WIND), OutagePrices(np.ones(size)), np.empty(0), 1.0, places=places
    )


def time_hurricanes() -> None:
    ours(hurricane(100), 2)
    for size in (10_000, 100_000):
        history = hurricane(size)
        seconds, peak = cpu_seconds(partial(ours, history, 256)) / 256, peak_bytes(history, 64)
        print(f"{size:,} synthetic outages open at once, split by place: {1000 * seconds:.2f} ms a repeat, ", end="")
        print(f"{peak / 1e6:.1f} MB")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, warehouse in [(word, Path(word)) for word in sys.argv[1:]] or warehouses(Path(folder)):
            compare(name, largest_area(warehouse))
    time_hurricanes()


if __name__ == "__main__":
    main()
