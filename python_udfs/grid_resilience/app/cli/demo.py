"""`gridres demo`: writes a synthetic utility."""

import argparse
from inspect import signature
from pathlib import Path

from grid_resilience.app.cli.terminal import shell_command
from grid_resilience.synthetic import write_utility

OPTIONS = {
    "size": "Valid outages. Planned work and faulty rows come on top.",
    "seed": "The same seed gives the same files.",
    "stations": "Wind stations.",
    "years": "Years of record.",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="The folder to write into.")
    for name, meaning in OPTIONS.items():
        default = signature(write_utility).parameters[name].default
        parser.add_argument(f"--{name}", type=int, default=default, metavar="N", help=f"{meaning} Default: {default}.")
    parser.add_argument(
        "--snapshots", action="store_true", help="Also write it as counts of customers out, with snapshots.yml."
    )


def main(arguments: argparse.Namespace) -> int:
    settings = write_utility(arguments.out, **{name: getattr(arguments, name) for name in [*OPTIONS, "snapshots"]})
    print(f"Wrote a synthetic utility to {arguments.out} (outages: {arguments.size:,}; the truth is in truth.json).")
    print("Next:", shell_command("gridres", "run", "--config", settings, "--out", "out"))
    return 0
