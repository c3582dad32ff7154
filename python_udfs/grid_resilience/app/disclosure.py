"""What may leave the utility. The warehouse keeps paths and the cells of bad rows; a file made from it names no folder,
and one for a regulator quotes no such cell."""

import json
import re
from collections import Counter
from pathlib import PureWindowsPath
from typing import Any, Self

import duckdb

Row = dict[str, Any]
_MOST_LINES = 5
# The checks of both tables, as `Disclosure.check` takes them.
CHECK_COLUMNS = "check_name, status, rows_affected, rows_checked, message"


class Disclosure:
    """Made from the files of a run, as `runs.inputs` lists them."""

    def __init__(self, inputs: list[Row]) -> None:
        self.inputs = inputs
        # A Windows path splits at either kind of slash.
        paths = {each["file"]: PureWindowsPath(each["file"]) for each in inputs}
        uses, seen = Counter(path.name for path in paths.values()), Counter[str]()
        self._names: dict[str, str] = {}
        for written, path in paths.items():
            seen[path.name] += 1
            self._names[written] = path.name
            # Where files share a name, the tables tell them apart by their last folders, and we by a number.
            if uses[path.name] > 1:
                tails = ["/".join(path.parts[first:]) for first in range(1, len(path.parts) - 1)]
                self._names |= dict.fromkeys([written, *tails], f"{path.name} ({seen[path.name]})")
        self._path = re.compile(_any_of(list(self._names)))
        self._line = re.compile(rf"(?:{_any_of(list(self._names.values()))}), lines? \d+")

    @classmethod
    def of(cls, connection: duckdb.DuckDBPyConnection) -> Self:
        [(inputs,)] = connection.execute("select inputs from runs").fetchall()
        return cls(json.loads(inputs))

    def text(self, text: str) -> str:
        """With each input file by its name alone."""
        return self._path.sub(lambda match: self._names[match[0]], text) if "/" in text or "\\" in text else text

    def files(self) -> list[Row]:
        return [each | {"file": self._names[each["file"]]} for each in self.inputs]

    def settings(self, written: str) -> Row:
        """`runs.settings`, with the files that were read in place of each path, folder or pattern."""
        settings, files = json.loads(written), self.files()
        for name, value in settings.items():
            if read := [each["file"] for each in files if each["kind"] == name]:
                settings[name] = read if isinstance(value, list) else read[0]
            elif isinstance(value, str) and PureWindowsPath(value).root:
                settings[name] = "(a path)"
        return dict(settings)

    def check(self, check: Row) -> Row:
        """Its message may quote cells, such as a name or a phone number, so only counts and lines are taken from it."""
        message = self.text(check["message"] or "")
        if check["rows_affected"] or check["status"] != "pass":
            affected, checked = check["rows_affected"], check["rows_checked"]
            lines = list(dict.fromkeys(self._line.findall(message)))[:_MOST_LINES]
            message = f"It concerns {affected:,} of the {checked:,} checked." if affected and checked else "Not met."
            message += f" See {'; '.join(lines)}." if lines else ""
        return {"check_name": check["check_name"], "status": check["status"], "message": message}


def _any_of(texts: list[str]) -> str:
    """A pattern for the longest of them that fits. With none, it matches nothing."""
    return "|".join(map(re.escape, sorted(set(texts), key=len, reverse=True))) or "(?!)"
