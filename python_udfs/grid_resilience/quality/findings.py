"""What the checks found. The model int_gridres__checks judges them; this reads and prints its rows."""

import json
import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields

import duckdb

EXAMPLES = 5


@dataclass(frozen=True)
class Finding:
    """One check. `is_blocking` marks a failure that `allow_failed_checks` does not, or cannot, allow."""

    check_name: str
    status: str
    rows_affected: int
    message: str
    rows_checked: int = 0
    is_blocking: bool = False


def read_findings(connection: duckdb.DuckDBPyConnection) -> list[Finding]:
    """Every check, worst first. The connection must find the working tables by their plain names."""
    columns = ", ".join(field.name for field in fields(Finding))
    query = f"select {columns} from int_gridres__checks order by status = 'pass', status, check_name"
    return [Finding(*row) for row in connection.execute(query).fetchall()]


def how_to_allow(findings: Iterable[Finding]) -> str:
    """A sentence to append, as the gate words it, or nothing where no setting helps."""
    names = [finding.check_name for finding in findings if finding.status == "fail" or finding.is_blocking]
    if "outages_kept" in names:
        return ""
    in_yaml = (name if re.fullmatch(r"[\w()]+", name) else json.dumps(name, ensure_ascii=False) for name in names)
    return f" To use it as it is, set allow_failed_checks: [{', '.join(in_yaml)}]."


def describe(findings: Iterable[Finding]) -> list[str]:
    """A paragraph for the terminal on each failure and warning."""
    return [
        textwrap.fill(
            f"{finding.status.upper()} {finding.check_name}: {finding.message}",
            width=118,
            subsequent_indent="     ",
            break_long_words=False,
            break_on_hyphens=False,
        )
        for finding in findings
        if finding.status != "pass"
    ]


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def examples(texts: Sequence[str], total: int) -> str:
    """The first few of `total` texts, and how many more there are."""
    shown = texts[:EXAMPLES]
    return "; ".join(shown) + (f"; and {total - len(shown):,} more" if total > len(shown) else "")
