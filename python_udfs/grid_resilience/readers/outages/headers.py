"""What a header says: the role that it may have, and the unit or clock that it names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

DATE_WORDS = {"date", "day", "dt"}
CLOCK_WORDS = {"time", "tm", "hour"}
UTC_WORDS = {"utc", "zulu"}
# EST is left out, since it also stands for an estimate.
ZONE_WORDS = {"gmt", "bst", "cet", "cest", "ast", "edt", "cst", "cdt", "mst", "mdt", "pst", "pdt", "hst", "aest"}
UNITS = {
    **dict.fromkeys(("seconds", "second", "secs", "sec", "s"), "seconds"),
    **dict.fromkeys(("minutes", "minute", "mins", "min", "m", "minutos", "minuto", "minuten"), "minutes"),
    **dict.fromkeys(("hours", "hour", "hrs", "hr", "h", "horas", "heures", "stunden"), "hours"),
    **dict.fromkeys(("days", "d"), "days"),
}
_TIME_WORDS = DATE_WORDS | CLOCK_WORDS | UTC_WORDS | ZONE_WORDS | {"datetime", "timestamp", "ts", "dttm", "at", "local"}
_FILLERS = _TIME_WORDS | {"outage", "interruption", "and", "of", "the", "actual", "original", "total", "epoch", "ms"}
# A column with one of these may hold something other than what happened.
_DOUBTS = {
    "estimated", "est", "estimate", "expected", "projected", "predicted", "forecast", "target", "planned", "scheduled",
    "first", "last", "initial", "final", "partial", "full", "max", "maximum", "peak", "revised", "adjusted",
}  # fmt: skip
_SYNONYMS = {
    **dict.fromkeys(("customer", "cust", "custs", "consumers", "consumer", "members", "mbrs"), "customers"),
    **dict.fromkeys(("cliente", "clientes", "client", "clients", "consumidor", "consumidores", "kunden"), "customers"),
    **dict.fromkeys(("no", "num", "nr", "nbr"), "number"),
    **dict.fromkeys(("etr", "ert", "etor"), "estimated restore"),
    "energised": "energized",
    **dict.fromkeys(("ave", "avg", "mean"), "average"),
    "dur": "duration",
}
# In brackets, these make a count or a duration something other than that of the outage.
_OTHER_MEANINGS = {
    "served", "serviced", "serve", "connected", "supplied", "fed", "base", "installed", "capacity", "system",
    "circuit", "feeder", "critical", "medical", "priority", "calls", "called", "calling", "notified", "percent",
    "customers", "cmi", "cml", "saidi", "response", "travel", "repair", "area", "territory", "region", "population",
}  # fmt: skip
# A header of customers and a unit of time is their product, if its other words are among these.
_OF_A_PRODUCT = {
    "customers", "all", "sum", "cumulative", "number", "sustained", "interrupted", "interruptions", "int", "affected",
    "impacted", "impact", "lost", "out", "off", "without", "power", "supply", "duration", "event", "incident", "cmi",
    "cml", "chi", "x", "de", "d", "perdidos", "perdidas", "interrumpidos", "interrompidos", "interrupcion",
    "interrupcao", "coupure", "ausfall",
}  # fmt: skip
_FOOTNOTE_MARKS = re.compile(r"[¹²³⁰-⁹ªºᵃ-ᶻ]+")
_BRACKETS = re.compile(r"[(\[][^)\]]*[)\]]?")
_MEASURES = ("start", "restore", "duration", "customers")
_LONGEST_NAME = 80


@dataclass(frozen=True)
class Candidate:
    position: int
    preference: float
    is_doubtful: bool


def words(header: str) -> list[str]:
    """The words of "OutageStart_UTC" are outage, start and utc."""
    plain = _FOOTNOTE_MARKS.sub(" ", header).replace("#", " number ").replace("%", " percent ")
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", plain) if not unicodedata.combining(letter))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", plain)
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


class KnownHeaders:
    """The seed gridres_column_names, as rows of role, header and preference."""

    def __init__(self, seed: Iterable[tuple[str, str, int]]) -> None:
        seed = list(seed)
        self._vocabulary = {word for _, header, _ in seed for word in words(header)}
        self._vocabulary |= _FILLERS | _DOUBTS | set(_SYNONYMS) | {unit for unit in UNITS if len(unit) > 2}
        self._roles = {self._core(self._words(header)): (role, rank) for role, header, rank in seed}
        self._match = lru_cache(10_000)(self._find)

    def candidates(self, headers: list[str]) -> dict[str, list[Candidate]]:
        """For each role, the columns that may hold it, the most preferred first."""
        found = defaultdict(list)
        for position, header in enumerate(headers):
            if len(header) <= _LONGEST_NAME and (match := self._match(header)):
                found[match[0]].append(Candidate(position, *match[1:]))
        return {role: sorted(columns, key=lambda column: column.preference) for role, columns in found.items()}

    def all_words(self, header: str) -> set[str]:
        """Also those in brackets, and those run together as in STARTDATE."""
        return {part for word in words(header[:_LONGEST_NAME]) for part in self._parts(word) or [word]}

    def _find(self, header: str) -> tuple[str, float, bool] | None:
        """Words in brackets count: "Minutes (customer)" is no duration, and "Customers (served)" no count."""
        outside, remarks = self._words(_BRACKETS.sub(" ", header)), self._words(" ".join(_BRACKETS.findall(header)))
        # Single letters are footnote marks or the parts of a date's format.
        said = [word for word in remarks if len(word) > 1 and not word.isdigit()]
        for named in (outside + said, said + outside) if said else ():
            if match := self._find_words(named):
                return match
        match = self._find_words(outside) or self._find_words(self._words(re.sub(r"[(\[].*", "", header)))
        if not match and outside[1:] and re.fullmatch(r"[1-9]", mark := outside[-1]):
            # A footnote's number, or else the first of "Cause 1" and "Cause 2".
            match = self._find_words(outside[:-1])
            match = match and (match[0], match[1] + (0.5 if match[0] in _MEASURES else 10 + int(mark)), match[2])
        if not match or (match[0] in ("customers", "duration") and set(said) & _OTHER_MEANINGS):
            return None
        is_qualified = self._core(outside) == "customers" and bool(set(said) - _FILLERS - {"number", "count"})
        return match[0], match[1], match[2] or is_qualified or bool(set(said) & _DOUBTS)

    def _find_words(self, named: list[str]) -> tuple[str, float, bool] | None:
        if match := self._look_up(named):
            # "Total Customers" may be those served, and "Total Minutes" those of all customers.
            return *match, "total" in named and self._core(named) in ("customers", "minutes")
        plain = [word for word in named if word not in _DOUBTS]
        if self._core(plain) and (match := self._look_up(plain)):
            return *match, True
        return None

    def _look_up(self, named: list[str]) -> tuple[str, int] | None:
        core = self._core(named)
        if not core and not set(named) & (DATE_WORDS | CLOCK_WORDS | {"datetime", "timestamp"}):
            return None
        if match := self._roles.get(core):
            return match
        # "Number of Customers" and "Incident Start" say no more than "Customers" and "Start".
        for extra, roles in (
            ("number", ("customers", "customer_minutes", "revision")),
            ("incident|event|fault", ("start", "restore", "duration", "customers", "cause", "status")),
            ("record|row|ticket|report|data|sys|last|latest|on", ("revision",)),
        ):
            shorter = self._core([word for word in named if word not in extra.split("|")])
            match = self._roles.get(shorter)
            if match and match[0] in roles and (shorter or set(named) & _TIME_WORDS):
                return match
        others = set(named) - _FILLERS - UNITS.keys()
        has_unit = any(len(word) > 1 and word in UNITS for word in named)
        return ("customer_minutes", 3) if has_unit and "customers" in others and others <= _OF_A_PRODUCT else None

    def _words(self, header: str) -> list[str]:
        parts = [part for word in words(header) for part in self._parts(word) or [word]]
        return " ".join(_SYNONYMS.get(part, part) for part in parts).split()

    def _parts(self, word: str) -> list[str] | None:
        """The known words that were run together into this one."""
        if word in self._vocabulary:
            return [word]
        for cut in range(min(len(word), 30) - 2, 1, -1) if len(word) <= 30 else ():
            if word[:cut] in self._vocabulary and (rest := self._parts(word[cut:])):
                return [word[:cut], *rest]
        return None

    @staticmethod
    def _core(named: list[str]) -> str:
        return "".join("minutes" if word in UNITS else word for word in named if word not in _FILLERS)
