"""Bytes as text, for data files and settings alike."""

import codecs
import json

# The `errors` of a decoder. Bytes that are not UTF-8 are Windows-1252, also where only the last line of a long file
# shows it. No other encoding is guessed, since a wrong guess would change names without a word.
WINDOWS_TEXT = "gridres_windows"


def encoding_of(head: bytes, given: str | None = None) -> str:
    """From a file's first bytes. Only a byte order mark beats the encoding that is given."""
    found = json.detect_encoding(head)
    return found if found in ("utf-8-sig", "utf-16", "utf-32") else given or found


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", errors="replace"), error.end


codecs.register_error(WINDOWS_TEXT, _as_windows_text)
