"""The whole default run on synthetic utilities of 50 stations over 20 years: time, memory and the warehouse's size.

python benchmarks/scale.py [--sizes 1000000 10000000] [--before COMMIT] [--link-km 10]
"""

import argparse
import shutil
import tempfile
from pathlib import Path

from runs import GRIDRES, check_out, measure, warehouse_bytes


def one_size(size: int, folder: Path, before: str | None, link_km: str | None) -> None:
    demo = ["demo", "--out", str(folder), "--size", str(size), "--stations", "50", "--years", "20"]
    earlier = check_out(before, folder) if before else {}
    # The earlier commit writes the utility, so that both read its settings.
    measure("writing the utility", GRIDRES + demo, folder, **earlier)
    runs: dict[str, tuple[list[str], dict[str, str]]] = {f"{size:,} outages": ([], {})}
    if before:
        runs[f"by {before}"] = ([], earlier)
    if link_km:
        runs[f"linked within {link_km} km"] = (["--event-link-km", link_km], {})
    results = []
    for label, (flags, environment) in runs.items():
        seconds = measure(label, [*GRIDRES, "run", *flags], folder, **environment).seconds
        results.append((seconds, stored := warehouse_bytes(folder / "out")))
        print(
            f"    warehouse {stored / 1e9:.2f} GB, report {(folder / 'out/report.html').stat().st_size / 1e6:.1f} MB; "
            f"{seconds / results[0][0]:.2f} times the first's time, {stored / results[0][1]:.2f} times its warehouse"
        )
        shutil.rmtree(folder / "out")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[1_000_000, 10_000_000])
    parser.add_argument("--before", metavar="COMMIT", help="Also run this commit.")
    parser.add_argument("--link-km", help="Also run with this event_link_km.")
    arguments = parser.parse_args()
    for size in arguments.sizes:
        with tempfile.TemporaryDirectory() as folder:
            one_size(size, Path(folder), arguments.before, arguments.link_km)


if __name__ == "__main__":
    main()
