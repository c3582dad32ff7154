"""Picks the subcommand, and turns every fault that a user can mend into a message and an exit status."""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from grid_resilience import __version__
from grid_resilience.app.cli.terminal import printable
from grid_resilience.app.warehouse.failures import storage_fault
from grid_resilience.errors import GridresError

COMMANDS = {
    "run": "Build the warehouse and the report.",
    "check": "Check a new extract, and change no warehouse.",
    "init": "Write a settings file for an extract.",
    "demo": "Write a synthetic utility's files and settings.",
    "report": "Draw the report of a built warehouse.",
    "export": "Write the marts as Parquet, CSV or xlsx.",
    "file": "Keep today's results as filed, for later runs to compare with.",
    "links": "Show how events and risk move with event_link_hours and event_link_km.",
    "forecast": "Show the outages to expect from a weather forecast.",
}


def main(words: Sequence[str] | None = None) -> int:
    # The libraries make many objects that live to the end. Searching them for garbage less often, and not at all on
    # leaving, shortens a small run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # The fits are small, and BLAS would keep a thread spinning on every core for each.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A name in another script must not stop a run whose console cannot show it.
            stream.reconfigure(errors="backslashreplace")
    words = list(sys.argv[1:] if words is None else words)
    parser = argparse.ArgumentParser(prog="gridres", description="Resilience metrics from outage records and weather.")
    parser.add_argument("--version", action="version", version=f"gridres {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, meaning in COMMANDS.items():
        command = commands.add_parser(name, help=meaning, description=meaning, allow_abbrev=False)
        # Only the chosen command is imported, so that none waits for another's libraries.
        if words[:1] == [name]:
            module = import_module(f"grid_resilience.app.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(main=module.main)
    arguments = parser.parse_args(words)
    try:
        return int(arguments.main(arguments))
    except GridresError as error:
        print(printable(str(error)), file=sys.stderr)
        return error.exit_status
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"{place}{error.strerror or error}. Check the path, its permissions and the free space.", file=sys.stderr)
        return 1
    except MemoryError:
        print("Out of memory. Lower memory_limit and threads, or analyse a shorter period.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Interrupted. Earlier results are unchanged.", file=sys.stderr)
        return 130
    except Exception as error:
        # DuckDB's errors, which are known here by their text, so that no command waits to import it.
        if not (fault := storage_fault(str(error), f"running gridres {words[0]}")):
            raise
        print(f"{type(error).__name__}: {fault}", file=sys.stderr)
        return 1
