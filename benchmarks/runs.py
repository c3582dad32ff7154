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


def real_settings(name: str = "benchmarks/bchydro.yml") -> dict[str, object]:
    """The project's settings file of that name, for use in any folder."""
    path = PROJECT_DIR / name
    return {
        key: str((path.parent / value).resolve()) if str(value).startswith("../") else value
        for key, value in yaml.safe_load(path.read_text()).items()
    }


def warehouse_bytes(out: Path) -> int:
    return (out / "warehouse.duckdb").stat().st_size


def _resident_bytes(pid: int) -> int:
    with suppress(OSError):
        return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096
    return 0
