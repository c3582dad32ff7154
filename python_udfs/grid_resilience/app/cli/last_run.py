"""A note that a run leaves beside its results, from which the next can tell what it need not do again."""

import json
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple, Self

from grid_resilience.app.warehouse.draft import REPORT_NAME
from grid_resilience.app.warehouse.files import WAREHOUSE_NAME
from grid_resilience.app.warehouse.state import State
from grid_resilience.quality import Finding

_NAME = ".gridres-last-run.json"
_RESULTS = (WAREHOUSE_NAME, f"{WAREHOUSE_NAME}.wal", REPORT_NAME, "quality/result.json", "quality/index.html")


class LastRun(NamedTuple):
    state: State
    findings: list[Finding]
    summary: str
    has_report: bool

    @classmethod
    def read(cls, out: Path) -> Self | None:
        """None unless every result is as that run left it."""
        with suppress(OSError, ValueError, LookupError, TypeError):
            note = json.loads((out / _NAME).read_bytes())
            if note["stamps"] == _stamps(out):
                findings = [Finding(**finding) for finding in note["findings"]]
                return cls(State(*note["state"]), findings, note["summary"], note["has_report"])
        return None

    def write(self, out: Path) -> None:
        """The results are in place by now, and are no worse for a note that cannot be written."""
        note = self._asdict() | {"findings": [asdict(finding) for finding in self.findings], "stamps": _stamps(out)}
        with suppress(OSError):
            (out / _NAME).write_text(json.dumps(note))


def _stamps(out: Path) -> dict[str, list[int]]:
    stats = {name: (out / name).stat() for name in _RESULTS if (out / name).exists()}
    return {name: [stat.st_size, stat.st_mtime_ns] for name, stat in stats.items()}
