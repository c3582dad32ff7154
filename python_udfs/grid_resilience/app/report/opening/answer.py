"""What each question of the opening page is given."""

from collections.abc import Iterable
from typing import NamedTuple

UNTOLD = "That cannot be told from this data."


class Answer(NamedTuple):
    question: str
    section: str  # where the details are
    verdict: str
    detail: str
    certainty: str
    figure: tuple[str, str] | None = None  # a large number for the top of the page, and what it counts


def joined(sentences: Iterable[object]) -> str:
    """Leaves out whatever is not a sentence: the conditions that did not hold."""
    return " ".join(text for text in sentences if text and isinstance(text, str))
