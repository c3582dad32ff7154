"""Runs the checks in a second process, so that Great Expectations loads while the models are built."""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Self

from grid_resilience.errors import GridresError, SettingsError
from grid_resilience.quality.findings import Finding
from grid_resilience.settings import Settings


class Checker:
    """Enter it before the build starts, and call `check` when the warehouse is built and closed."""

    def __enter__(self) -> Self:
        self._log = tempfile.TemporaryFile()
        self._worker = subprocess.Popen(
            [sys.executable, "-P", "-m", "grid_resilience.quality.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )
        return self

    def __exit__(self, *_: object) -> None:
        self._worker.kill()
        self._worker.communicate()
        self._log.close()

    def check(self, warehouse: Path, settings: Settings, out: Path, earlier: Path | None = None) -> list[Finding]:
        """Every finding, worst first. Writes `out`/quality and the table `extract_checks`.

        With an `earlier` warehouse, the findings include the drift from it.
        """
        assert self._worker.stdin and self._worker.stdout
        request = {
            "settings": json.dumps(settings.as_given()),
            "warehouse": str(warehouse.absolute()),
            "out": str(out.absolute()),
            "earlier": earlier and str(earlier.absolute()),
        }
        # A worker that has died gives no reply, which is reported below.
        with suppress(OSError):
            self._worker.stdin.write(json.dumps(request).encode() + b"\n")
            self._worker.stdin.flush()
        line = self._worker.stdout.readline()
        if not line:
            raise GridresError(f"The quality checks stopped early. {self._last_words()}")
        reply = json.loads(line)
        if "error" in reply:
            raise (SettingsError if reply["in_settings"] else GridresError)(reply["error"])
        return [Finding(**finding) for finding in reply["findings"]]

    def _last_words(self) -> str:
        self._worker.wait()
        self._log.seek(0)
        said = self._log.read().decode(errors="replace").strip().splitlines()
        return said[-1] if said else "The system may have run out of memory: lower memory_limit."
