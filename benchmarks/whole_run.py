"""The default run on the real data: against an earlier commit, run again, on a new machine, and in many areas.

python benchmarks/whole_run.py [--rounds 3] [--before COMMIT]
"""

import argparse
import tempfile
from pathlib import Path
from statistics import median

from runs import FIRST_RELEASE, GRIDRES, check_out, measure, write_real_settings

RUN = [*GRIDRES, "run"]
# As `make install` does.
TRIAL = [
    ["demo", "--out", ".", "--size", "3000", "--stations", "1", "--years", "2"],
    ["run", "--event-link-km", "10", "--no-report"],
]
# Each run, and the one that it is compared with.
RATIOS = {
    "full": "before",
    "other scenarios": "full",
    "nothing changed": "full",
    "first, not compiled": "full",
    "first, after make install": "full",
    "municipalities": "full",
}
OTHER_SCENARIOS = [
    {"name": "fewer", "harden_percent": 15},
    {"name": "sooner", "earlier_hours": 2},
    {"name": "faster", "faster_factor": 0.8},
]


def one_round(folder: Path, before: dict[str, str]) -> dict[str, float]:
    installed, empty = ({"NUMBA_CACHE_DIR": str(folder / name)} for name in ("installed", "empty"))
    (folder / "trial").mkdir()
    for words in TRIAL:
        measure(f"trial {words[0]}", GRIDRES + words, folder / "trial", **installed)
    write_real_settings(folder / "gridres.yml")
    write_real_settings(folder / "other.yml", scenarios=OTHER_SCENARIOS)
    runs = {
        "before": (["--out", "before"], before),
        "full": ([], {}),
        "nothing changed": ([], {}),
        "other scenarios": (["--config", "other.yml"], {}),
        "first, not compiled": (["--out", "cold"], empty),
        "first, after make install": (["--out", "first"], installed),
        "municipalities": (["--out", "areas", "--area-by", "municipality"], {}),
    }
    return {name: measure(name, RUN + flags, folder, **where).seconds for name, (flags, where) in runs.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--before", default=FIRST_RELEASE, metavar="COMMIT")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        before = check_out(arguments.before, Path(name))
        write_real_settings(Path(name) / "gridres.yml")
        for number, environment in enumerate((before, {})):
            measure("to fill the caches", [*RUN, "--out", f"warm_{number}"], Path(name), **environment)
        rounds = [one_round(Path(tempfile.mkdtemp(dir=name)), before) for _ in range(arguments.rounds)]
    times = {run: median(of_round[run] for of_round in rounds) for run in rounds[0]}
    for run, other in RATIOS.items():
        print(f"{run:<28}{times[run]:7.1f} s, {times[run] / times[other]:.2f} times {other} ({times[other]:.1f} s)")


if __name__ == "__main__":
    main()
