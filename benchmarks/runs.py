"""What the benchmarks of whole runs share: a run's time and memory (on Linux), and an earlier commit's run."""

import os
import resource
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import yaml

from grid_resilience.app.project import PROJECT_DIR

GRIDRES = [sys.executable, "-m", "grid_resilience"]
FIRST_RELEASE = "0f0064b"


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    peak_bytes: int


def measure(label: str, command: list[str], folder: Path, **environment: str) -> Cost:
    """Runs the command in the folder, and prints what it cost."""
    before, started, peak = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter(), 0
    with (
        (folder / "log.txt").open("w") as log,
        subprocess.Popen(command, cwd=folder, env=os.environ | environment, stdout=log, stderr=log) as run,
    ):
        while run.poll() is None:
            peak = max(peak, _resident_bytes(run.pid))
            time.sleep(0.05)
    if run.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{(folder / 'log.txt').read_text()[-2000:]}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    cost = Cost(time.perf_counter() - started, sum(after[:2]) - sum(before[:2]), peak)
    print(f"{label:<28}{cost[0]:7.1f} s, {cost[1]:7.1f} s of processor time, peak {peak / 1e9:.1f} GB", flush=True)
    return cost


def check_out(commit: str, folder: Path) -> dict[str, str]:
    """Copies a commit into the folder, and gives the environment in which GRIDRES is that commit's."""
    archive = subprocess.run(["git", "archive", commit], cwd=PROJECT_DIR, check=True, capture_output=True).stdout
    (folder / commit).mkdir()
    subprocess.run(["tar", "-x"], cwd=folder / commit, input=archive, check=True)
    return {"PYTHONPATH": str(folder / commit / "python_udfs")}


def write_real_settings(path: Path, **changes: object) -> None:
    """bchydro.yml with changes, for use in any folder."""
    folder = PROJECT_DIR / "benchmarks"
    settings = yaml.safe_load((folder / "bchydro.yml").read_text())
    settings |= {name: str((folder / settings[name]).resolve()) for name in ("outages", "weather")}
    path.write_text(yaml.safe_dump(settings | changes))


def warehouse_bytes(out: Path) -> int:
    return (out / "warehouse.duckdb").stat().st_size


def _resident_bytes(pid: int) -> int:
    """Of a process and its descendants, since the quality checks have a process of their own."""
    total = 0
    with suppress(OSError):
        total = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(_resident_bytes(int(child)) for child in children.read_text().split())
    return total
