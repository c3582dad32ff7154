"""The whole default run on the real data, against the same on 100 rows and a dbt project of as many trivial models.

python benchmarks/whole_run.py [--rounds 3]
"""

import argparse
import gzip
import subprocess
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path
from statistics import median

from grid_resilience.project import PROJECT_DIR
from grid_resilience.settings.load import load_settings

EXAMPLE = PROJECT_DIR / "benchmarks" / "bchydro.yml"


def seconds(command: list[str | Path], folder: Path) -> float:
    started = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - started


def write_trivial_project(folder: Path) -> int:
    models = sum(path.suffix in (".sql", ".py") for path in (PROJECT_DIR / "models").rglob("*"))
    (folder / "models").mkdir()
    (folder / "dbt_project.yml").write_text(
        "{name: trivial, profile: trivial, models: {+materialized: table}, flags: {send_anonymous_usage_stats: false}}"
    )
    (folder / "profiles.yml").write_text(
        "trivial: {target: a, outputs: {a: {type: duckdb, path: a.duckdb, threads: 2}}}"
    )
    for number in range(models):
        (folder / "models" / f"model_{number}.sql").write_text("select 1 as one")
    return models


def one_round(folder: Path) -> dict[str, float]:
    models = write_trivial_project(folder)
    with gzip.open(load_settings(EXAMPLE).outages[0], "rt", encoding="utf-8") as extract:
        (folder / "first_rows.csv").write_text("".join(islice(extract, 101)), "utf-8")
    run: list[str | Path] = [sys.executable, "-m", "grid_resilience", "run", "--config", EXAMPLE]
    return {
        f"{models} trivial models": seconds([Path(sys.executable).with_name("dbt"), "build"], folder),
        "100 rows": seconds([*run, "--outages", "first_rows.csv", "--out", "small"], folder),
        "159,080 rows": seconds([*run, "--out", "real"], folder),
        "scenarios only": seconds([*run, "--out", "real", "--repeats", "2001"], folder),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    rounds = []
    for _ in range(parser.parse_args().rounds):
        with tempfile.TemporaryDirectory() as folder:
            rounds.append(one_round(Path(folder)))
    times = {name: median(of_round[name] for of_round in rounds) for name in rounds[0]}
    for name, taken in times.items():
        print(f"{name:20}{taken:6.1f} s")
    trivial, small, real, _ = times.values()
    print(f"real / 100 rows: {real / small:.2f}    100 rows / trivial: {small / trivial:.2f}")


if __name__ == "__main__":
    main()
