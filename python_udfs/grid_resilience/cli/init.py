"""`gridres init`: a commented settings file for an extract, and a list of what only the user can tell."""

import argparse
from pathlib import Path
from typing import Any, get_args

import yaml

from grid_resilience import FORMAT_VERSION
from grid_resilience.errors import SettingsError
from grid_resilience.readers.outages.layout import Layout, listed
from grid_resilience.readers.outages.reader_warnings import notes
from grid_resilience.readers.outages.survey import Survey, survey
from grid_resilience.settings import Settings
from grid_resilience.settings.extract import Role
from grid_resilience.settings.load import validate

_FLAGS = ("timezone", "date_order", "duration_unit", "customers_served", "outage_encoding")
_EXAMPLES = {
    "timezone": "America/Chicago",
    "date_order": "mdy",
    "duration_unit": "minutes",
    "customers_served": "250000",
    "weather": "weather/",
    "cost_per_customer_hour": "25",
    "area_by": "none",
    "exclude": "{cause: [Loss of supply]}",
    "event_link_hours": "3",
}
_WHY_NEEDED = {
    "timezone": '"{}" has no offset from UTC. Give the territory\'s IANA zone.',
    "date_order": '"{}" could have the month (mdy) or the day (dmy) first, and no date settles it.',
    "duration_unit": 'the duration "{}" could be minutes or hours.',
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("extract", nargs="+", metavar="EXTRACT", help="Files, folders or globs of outage records.")
    parser.add_argument(
        "--out", type=Path, default=Path("gridres.yml"), metavar="FILE", help="Where to write. Default: gridres.yml."
    )
    parser.add_argument("--force", action="store_true", help="Replace the file if there is one.")
    for name in _FLAGS:
        parser.add_argument(
            "--" + name.replace("_", "-"), metavar="VALUE", help=Settings.model_fields[name].description
        )


def main(arguments: argparse.Namespace) -> int:
    target = arguments.out / "gridres.yml" if arguments.out.is_dir() else arguments.out
    if target.exists() and not arguments.force:
        raise SettingsError(f"{target} exists already. Pass --force to replace it, or --out to write another file.")
    flags = {name: getattr(arguments, name) for name in _FLAGS}
    settings = validate({"outages": arguments.extract} | flags, Path.cwd(), "the command line")
    if any(target.resolve() == Path(path).resolve() for path in settings.outages):
        raise SettingsError(f"{target} is the extract itself. Pass --out another file.")
    found = survey(settings)
    columns = _recognised(found.layouts)
    questions = _column_questions(found.layouts) | _setting_questions(found, settings)
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(_settings_text(settings, columns, questions, target.absolute().parent), encoding="utf-8")
    to_check = [f"{layout.sheet.name}: {note}" for layout in found.layouts for note in notes(layout, settings)]
    print(_summary(target, columns, to_check, questions, settings))
    return 0


def _recognised(layouts: list[Layout]) -> dict[str, list[str]]:
    columns: dict[str, list[str]] = {}
    for role in get_args(Role):
        names = [name for layout in layouts for name in layout.names(layout.roles.positions.get(role, []))]
        if names:
            columns[role] = list(dict.fromkeys(names))
    return columns


def _column_questions(layouts: list[Layout]) -> dict[str, str]:
    questions: dict[str, str] = {}
    for layout in layouts:
        for role, positions in layout.roles.open_choices.items():
            questions.setdefault(role, f"in {layout.sheet.name} it could be {listed(layout.names(positions))}. Choose.")
        for role in layout.roles.missing:
            offered = listed(layout.unused_times or layout.headers)
            questions.setdefault(role, f"none was recognised in {layout.sheet.name}. Choose from {offered}.")
    return questions


def _setting_questions(found: Survey, settings: Settings) -> dict[str, str]:
    return {
        name: _WHY_NEEDED[name].format(value) for name, value in found.needed.items() if not getattr(settings, name)
    }


def _settings_text(settings: Settings, columns: dict[str, list[str]], questions: dict[str, str], folder: Path) -> str:
    lines = [
        "# Settings for `gridres run`. Paths are relative to this file. `gridres run --help` lists every setting.",
        f"format_version: {FORMAT_VERSION}",
        f"outages: {_value([_relative(path, folder) for path in settings.outages])}",
        "",
        "# The extract's header for each role. Two headers for a time are its date and its time of day.",
        "columns:",
    ]
    for role in get_args(Role):
        if role in questions:
            lines.append(f"  {_comment(f'NEEDED: {role}: {questions[role]}')}")
        if role in columns:
            lines.append(f"  {role}: {_value(columns[role])}")
        elif role not in ("restore", "duration") or not columns.keys() & {"restore", "duration"}:
            lines.append(f"  # {role}:")
    given = settings.model_dump(include=set(_FLAGS), exclude_none=True)
    for name in _EXAMPLES | given:
        meaning = f"NEEDED: {name}: {questions[name]}" if name in questions else Settings.model_fields[name].description
        line = f"{name}: {_value([given[name]])}" if name in given else f"# {name}: {_EXAMPLES[name]}"
        if name in given or name in questions or name not in ("date_order", "duration_unit"):
            lines += ["", _comment(str(meaning)), line]
    return "\n".join(lines) + "\n"


def _summary(
    target: Path, columns: dict[str, list[str]], to_check: list[str], questions: dict[str, str], settings: Settings
) -> str:
    lines = [f"Wrote {target}.", *(f"  {role:<15}{listed(names)}" for role, names in columns.items())]
    if to_check:
        lines += ["Please check:", *(f"  {note}" for note in to_check[:10])]
    if questions:
        lines += ["Could not work out (fill in the lines marked NEEDED):"]
        lines += [f"  {name}: {question}" for name, question in questions.items()]
    if not settings.customers_served:
        lines += ["For results per customer, add customers_served."]
    lines += ["For results by wind, add weather."]
    return "\n".join([*lines, f"Then: gridres run --config {target} --out out"])


def _relative(path: str, folder: Path) -> str:
    return Path(path).relative_to(folder).as_posix() if Path(path).is_relative_to(folder) else path


def _value(values: list[Any]) -> str:
    """One line of YAML, quoted where the text needs it."""
    line = yaml.safe_dump(values, default_flow_style=True, allow_unicode=True, width=float("inf")).strip()
    return line[1:-1] if len(values) == 1 else line


def _comment(text: str) -> str:
    return "# " + "".join(letter if letter.isprintable() else " " for letter in text)
