"""The process behind `Checker`: one line of JSON in, one out."""

import gc
import json
import os
import sys
import threading
from dataclasses import asdict
from pathlib import Path
from queue import SimpleQueue
from typing import Any, BinaryIO

from grid_resilience.app.warehouse.failures import storage_fault
from grid_resilience.errors import GridresError, SettingsError
from grid_resilience.settings import Settings


def main() -> None:
    # As in cli/main.py: Great Expectations loads faster with fewer searches for garbage.
    gc.set_threshold(100_000)
    requests: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(_take_standard_input(), requests), daemon=True).start()
    # Whatever a library prints must not be taken for a reply.
    replies, sys.stdout = sys.stdout, sys.stderr
    from grid_resilience.quality.inspection import inspect_warehouse

    while True:
        request = json.loads(requests.get())
        reply: dict[str, Any]
        try:
            findings = inspect_warehouse(
                Path(request["warehouse"]),
                Settings.model_validate_json(request["settings"]),
                Path(request["out"]),
                request["earlier"] and Path(request["earlier"]),
            )
            reply = {"findings": [asdict(finding) for finding in findings]}
        except GridresError as error:
            reply = {"error": str(error), "in_settings": isinstance(error, SettingsError)}
        except Exception as error:
            if not (fault := storage_fault(str(error), "checking the extract")):
                raise
            reply = {"error": str(fault), "in_settings": False}
        print(json.dumps(reply), file=replies, flush=True)


def _take_standard_input() -> BinaryIO:
    """On Windows, loading a library hangs while a thread waits on standard input, so the pipe is moved off it."""
    pipe = os.fdopen(os.dup(0), "rb")
    nothing = os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, 0)
    os.close(nothing)
    return pipe


def _listen(pipe: BinaryIO, requests: SimpleQueue[bytes]) -> None:
    """The pipe closes however the parent ends, even when it is killed, and this process ends with it."""
    with pipe:
        for line in pipe:
            requests.put(line)
    os._exit(0)


if __name__ == "__main__":
    main()
