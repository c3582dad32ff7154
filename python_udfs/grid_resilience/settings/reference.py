"""The tables of docs/settings.md. After changing a setting: python -m grid_resilience.settings.reference"""

from pathlib import Path

from pydantic.fields import FieldInfo

from grid_resilience.settings.analysis import CHOSEN_SETTINGS
from grid_resilience.settings.model import Settings

PAGE = Path(__file__).parents[3] / "docs" / "settings.md"
_MARK = "<!-- The rest is written by python -m grid_resilience.settings.reference -->\n"


def current_page() -> str:
    """The page's own introduction, then a table for each group of settings."""
    lines = [PAGE.read_text("utf-8").partition(_MARK)[0] + _MARK]
    listed: set[str] = set()
    for group in (*reversed(Settings.__bases__), Settings):
        lines += [f"## {group.__doc__}", "", "| setting | default | meaning |", "|---|---|---|"]
        fields = {name: field for name, field in Settings.model_fields.items() if name in group.model_fields}  # type: ignore[attr-defined]
        lines += [
            f"| `{name}` | {_default(name, field)} | {field.description} |"
            for name, field in fields.items()
            if name not in listed
        ]
        lines.append("")
        listed |= fields.keys()
    return "\n".join(lines)


def _default(name: str, field: FieldInfo) -> str:
    if name in CHOSEN_SETTINGS:
        return "[chosen](events.md#what-the-record-chooses)"
    value = field.get_default(call_default_factory=True)
    if isinstance(value, list) and all(isinstance(item, int | float | str) for item in value):
        return f"`{value}`" if value else ""
    if isinstance(value, bool):
        return f"`{str(value).lower()}`"
    return f"`{value}`" if isinstance(value, int | float | str) else ""


if __name__ == "__main__":
    PAGE.write_text(current_page(), "utf-8")
