"""Text on its way to a terminal."""

import re
import shlex
import sys
import textwrap

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Without control characters, through which a user's text could steer the terminal."""
    return _CONTROL.sub(" ", text)


def wrap(lead: str, text: str, indent: int = 2, width: int = 118) -> str:
    """Never breaks a path or a setting's name."""
    return textwrap.fill(
        text, width, initial_indent=lead, subsequent_indent=" " * indent, break_long_words=False, break_on_hyphens=False
    )


def shell_command(*words: object) -> str:
    """A command to paste into this system's shell. Double quotes serve both cmd and PowerShell."""
    if sys.platform != "win32":
        return shlex.join(map(str, words))
    return " ".join(word if re.fullmatch(r"[\w.:/\\=-]+", word) else f'"{word}"' for word in map(str, words))
