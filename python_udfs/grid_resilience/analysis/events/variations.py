"""The other ways of forming events that `sensitivity` tries."""

from typing import NamedTuple

VARIATIONS = ("tighter_links", "looser_links", "without_long_records", "without_worst_major_event")
# In place of an outage's event: the variation leaves it out, or it starts so late in its event as to chain it.
LEFT_OUT, CHAINED = -1, -2
# Where outages link for as long as they last, the tighter setting is that of Ahmad and Dobson's later grouping.
TIGHTER_THAN_NO_LIMIT_HOURS = 3.0


class Links(NamedTuple):
    """The settings event_link_hours and event_link_km."""

    hours: float | None
    km: float | None

    @property
    def tighter(self) -> "Links":
        return Links(self.hours / 2 if self.hours else TIGHTER_THAN_NO_LIMIT_HOURS, self.km and self.km / 2)

    @property
    def looser(self) -> "Links":
        return Links(self.hours and self.hours * 2, self.km and self.km * 2)

    def in_words(self) -> str:
        return " and ".join(f"event_link_{name}: {value:g}" for name, value in self._asdict().items() if value)
