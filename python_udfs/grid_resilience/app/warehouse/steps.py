"""Shows which model is being built and, for a long one, how much of it is left."""

import sys
import time
from dataclasses import dataclass, field

import duckdb

_LONG_SECONDS = 5
_SECONDS_BETWEEN_LOG_LINES = 20


@dataclass
class Step:
    """A model that is being built, on a cursor of its own."""

    node: str
    number: int
    cursor: duckdb.DuckDBPyConnection
    started: float = field(default_factory=time.monotonic)
    share_done: float = 0.0  # as a Python model reports it

    def report(self, share_done: float) -> None:
        self.share_done = share_done

    @property
    def words(self) -> str:
        name = self.node.split("gridres_", 1)[-1].strip("_").replace("_", " ")
        return name + how_far(time.monotonic() - self.started, self._share)

    @property
    def _share(self) -> float:
        if self.share_done or time.monotonic() - self.started < _LONG_SECONDS:
            return self.share_done
        return self.cursor.query_progress() / 100


def how_far(seconds: float, share_done: float) -> str:
    if seconds < _LONG_SECONDS:
        return ""
    if not 0.01 <= share_done < 1:
        return f", {_length(seconds)} so far"
    return f", {share_done:.0%} done, about {_length(seconds * (1 - share_done) / share_done)} left"


def _length(seconds: float) -> str:
    return f"{max(seconds, 1):.0f} s" if seconds < 90 else f"{seconds / 60:.0f} min"


class Display:
    """One line that rewrites itself on a terminal. In a log, a line for each model, and more for a long one."""

    def __init__(self, total: int) -> None:
        self._total, self._shown_at = total, time.monotonic()

    def show(self, step: Step) -> None:
        line = f"[{step.number}/{self._total}] {step.words}"
        sys.stderr.write(f"\r\033[K{line}" if sys.stderr.isatty() else f"{line}\n")
        sys.stderr.flush()
        self._shown_at = time.monotonic()

    def remind(self, step: Step) -> None:
        if sys.stderr.isatty() or time.monotonic() - self._shown_at > _SECONDS_BETWEEN_LOG_LINES:
            self.show(step)

    def clear(self) -> None:
        if sys.stderr.isatty():
            sys.stderr.write("\r\033[K")
