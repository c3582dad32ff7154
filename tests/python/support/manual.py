"""What the README and the pages under docs/ show."""

import re
import textwrap

from grid_resilience.app.project import PROJECT_DIR

PAGES = [PROJECT_DIR / "README.md", *sorted(PROJECT_DIR.glob("docs/*.md"))]


def blocks(page, language):
    """The fenced blocks of one language, by the page and line at which they begin."""
    text = page.read_text("utf-8")
    found = {}
    for match in re.finditer(r"^ *```(\w*)\n(.*?)^ *```$", text, re.MULTILINE | re.DOTALL):
        if match[1] == language:
            line = text.count("\n", 0, match.start()) + 1
            found[f"{page.name}:{line}"] = textwrap.dedent(match[2])
    return found


def all_blocks(language):
    return {place: block for page in PAGES for place, block in blocks(page, language).items()}


def table_keys():
    """Each table of docs/tables.md, with the columns of its key."""
    text = (PROJECT_DIR / "docs/tables.md").read_text("utf-8")
    rows = re.findall(r"^\| `(\w+)` \|.*\|(.*)\|$", text, re.MULTILINE)
    return {table: re.findall(r"`(\w+)`", key) for table, key in rows}
