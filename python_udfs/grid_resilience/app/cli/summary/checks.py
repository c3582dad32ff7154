"""The checks that did not pass, each by its name and the opening of its message."""

import re
import textwrap
from collections.abc import Iterator, Sequence

from grid_resilience.app.cli.summary.text import WIDTH
from grid_resilience.quality import Finding

_SHOWN = 4


def lines(findings: Sequence[Finding]) -> Iterator[str]:
    doubts = [finding for finding in findings if finding.status != "pass"]
    if not doubts:
        yield "All checks passed."
        return
    for doubt in doubts[:_SHOWN]:
        lead = f"{doubt.status.upper()} {doubt.check_name}: "
        # The examples follow a colon, and begin with a file's name.
        gist = re.split(r"\. |: (?=\S+, line )", doubt.message)[0]
        yield lead + textwrap.shorten(gist, max(WIDTH - len(lead), 20), placeholder=" ...")
    if rest := doubts[_SHOWN:]:
        yield f"Also: {', '.join(f'{doubt.status.upper()} {doubt.check_name}' for doubt in rest)}."
    yield "The tables data_quality and extract_checks have each in full, with its lines and its remedy."
