"""Lets a long loop say how far it has come, to whoever watches. With no watcher it does nothing."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")

watcher: ContextVar[Callable[[float], None]] = ContextVar("watcher", default=lambda share: None)


def tracked(items: Sequence[Item], weights: Iterable[float] | None = None) -> Iterator[Item]:
    """The items, with the share done reported after each. The watcher is found now, so any thread may run the loop."""
    report, sizes = watcher.get(), [1.0] * len(items) if weights is None else list(weights)

    def each() -> Iterator[Item]:
        done, total = 0.0, sum(sizes) or 1
        for item, size in zip(items, sizes, strict=True):
            yield item
            done += size
            report(done / total)

    return each()
