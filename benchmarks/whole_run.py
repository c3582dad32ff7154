"""Each command on the real data: through dbt and the shell, run again, in many areas, and from counts.

python benchmarks/whole_run.py [--rounds 3] [--before COMMIT]
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

import yaml
from runs import GRIDRES, check_out, measure, real_settings

from grid_resilience.app.project import PROJECT_DIR

RUN = [*GRIDRES, "run"]
DBT = [sys.executable, "-c", "from dbt.cli.main import cli; cli()"]
RERUN = [sys.executable, "-c", "from grid_resilience.notebook import rerun; rerun('out', {'harden_percent': 20})"]
OTHER_SCENARIOS = [
    {"name": "fewer", "harden_percent": 15},
    {"name": "sooner", "earlier_hours": 2},
    {"name": "faster", "faster_factor": 0.8},
]
# An earlier commit is timed on these.
COMPARED = ("gridres run", "dbt run", "Cook County")


def commands(folder: Path, project: Path, settings: dict[str, object]) -> dict[str, list[str]]:
    """Writes the settings files that they read."""
    files = {
        "gridres.yml": settings,
        "other.yml": settings | {"scenarios": OTHER_SCENARIOS},
        "cook.yml": real_settings("examples/cook_county.yml"),
    }
    for name, keys in files.items():
        (folder / name).write_text(yaml.safe_dump(keys))
    places = {"project-dir": project, "profiles-dir": project, "target-path": folder / "target", "log-path": folder}
    flags = [f"--{name}={path}" for name, path in places.items()]
    return {
        "gridres run": RUN,
        "nothing changed": RUN,
        "other scenarios": [*RUN, "--config", "other.yml"],
        "report": [*GRIDRES, "report"],
        "export": [*GRIDRES, "export"],
        "notebook.rerun": RERUN,
        "check": [*GRIDRES, "check"],
        "dbt run": [*DBT, "run", *flags, "--vars", yaml.safe_dump({"gridres": settings})],
        "municipalities": [*RUN, "--out", "areas", "--area-by", "municipality"],
        "Cook County": [*RUN, "--config", "cook.yml", "--out", "cook"],
    }


def one_round(folder: Path, runs: dict[str, list[str]], environment: dict[str, str]) -> dict[str, float]:
    for out in ("out", "areas", "cook"):
        shutil.rmtree(folder / out, ignore_errors=True)
    return {name: measure(name, command, folder, **environment).seconds for name, command in runs.items()}


def timed(folder: Path, commit: str | None, rounds: int) -> dict[str, float]:
    """The median seconds of each command, once the kernels are compiled and the project is parsed."""
    settings, environment = real_settings(), check_out(commit, folder) if commit else {}
    if commit and not (folder / commit / "CHANGELOG.md").exists():
        # Release 0.1.0 has no other method.
        del settings["method"]
    runs = commands(folder, folder / commit if commit else PROJECT_DIR, settings)
    if commit:
        runs = {name: runs[name] for name in COMPARED}
    measure("to parse", [*DBT, "parse", *runs["dbt run"][len(DBT) + 1 :]], folder, **environment)
    measure("to compile", RUN, folder, **environment)
    found = [one_round(folder, runs, environment) for _ in range(rounds)]
    return {name: median(each[name] for each in found) for name in runs}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--before", metavar="COMMIT", help="Also run this commit.")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as today, tempfile.TemporaryDirectory() as earlier:
        before = timed(Path(earlier), arguments.before, arguments.rounds) if arguments.before else {}
        times = timed(Path(today), None, arguments.rounds)
    for name, seconds in times.items():
        against = f", {seconds / before[name]:.2f} times {arguments.before}" if name in before else ""
        print(f"{name:<28}{seconds:7.1f} s, {seconds / times['gridres run']:.2f} times gridres run{against}")


if __name__ == "__main__":
    main()
