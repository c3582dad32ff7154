"""`gridres init`: a commented settings file for an extract, and a list of what only the user can tell."""

import argparse
import textwrap
from pathlib import Path
from typing import Any, get_args

import yaml

from grid_resilience import FORMAT_VERSION
from grid_resilience.app.cli.choices import Choice, by_reason, trial_build
from grid_resilience.app.cli.init_snapshots import settings_and_advice
from grid_resilience.app.cli.init_survey import Survey, survey
from grid_resilience.app.cli.init_warehouse import settings_of_warehouse
from grid_resilience.app.cli.terminal import printable, shell_command, wrap
from grid_resilience.app.warehouse.files import warehouse_file
from grid_resilience.errors import GridresError, SettingsError
from grid_resilience.readers.outages.layout import Layout, listed
from grid_resilience.readers.outages.reader_warnings import notes
from grid_resilience.readers.snapshots import holds_snapshots
from grid_resilience.settings import Settings
from grid_resilience.settings.base import as_list
from grid_resilience.settings.extract import Role
from grid_resilience.settings.load import validate

_FLAGS = (
    "timezone", "date_order", "duration_unit", "customers_served", "outage_encoding", "stations",
    "cost_per_customer_hour",
)  # fmt: skip
_PATHS = ("weather", "stations", "customers_served")
_FOR_SNAPSHOTS = ("snapshot_places", "storms")
_EXAMPLES = {
    "timezone": "America/Chicago",
    "date_order": "mdy",
    "duration_unit": "minutes",
    "customers_served": "250000",
    "weather": "weather/",
    "cost_per_customer_hour": "25",
    "exclude": "{cause: [Loss of supply]}",
}
_SCENARIOS = """
# What history would have been like with an investment. The sizes are examples: put your own assumptions in their place.
scenarios:
  - {name: harden_10_percent, harden_percent: 10}
  - {name: harden_2_mph, harden_mph: 2}
  - {name: shorter_10_percent, shorter_percent: 10}
  - {name: fewer_customers_10_percent, fewer_customers_percent: 10}
  - {name: earlier_1_hour, earlier_hours: 1}"""
# Any answer will do for judging how outages overlap.
_STAND_INS = {"timezone": "UTC", "date_order": "mdy", "duration_unit": "minutes"}
_WHY_NEEDED = {
    "timezone": '"{}" has no offset from UTC. Give the territory\'s IANA zone.',
    "date_order": '"{}" could have the month (mdy) or the day (dmy) first, and no date settles it.',
    "duration_unit": 'the duration "{}" could be minutes or hours.',
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "extract",
        nargs="*",
        metavar="EXTRACT",
        help="Files, folders or globs of outage records, or of counts of customers out.",
    )
    parser.add_argument(
        "--out", type=Path, default=Path("gridres.yml"), metavar="FILE", help="Where to write. Default: gridres.yml."
    )
    parser.add_argument(
        "--warehouse", type=Path, metavar="FILE", help="In place of an extract: write this warehouse's settings."
    )
    parser.add_argument("--schema-prefix", metavar="PREFIX", help="Which build, where the warehouse holds several.")
    parser.add_argument("--force", action="store_true", help="Replace the file if there is one.")
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="ROLE=HEADER",
        help='The header for a role that is not recognised, such as restore="Time On". May be repeated.',
    )
    parser.add_argument(
        "--weather", action="append", metavar="PATH", help="A file, folder or glob of weather records. May be repeated."
    )
    parser.add_argument("--area-by", metavar="VALUE", help="`station`, `none` or a header. By default it is chosen.")
    for name in _FLAGS:
        parser.add_argument(
            "--" + name.replace("_", "-"), metavar="VALUE", help=Settings.model_fields[name].description
        )
    for name in _FOR_SNAPSHOTS:
        meaning = f"With counts of customers out: {Settings.model_fields[name].description} May be repeated."
        parser.add_argument("--" + name.replace("_", "-"), action="append", metavar="VALUE", help=meaning)


def main(arguments: argparse.Namespace) -> int:
    target = arguments.out / "gridres.yml" if arguments.out.is_dir() else arguments.out
    if target.exists() and not arguments.force:
        raise SettingsError(f"{target} exists already. Pass --force to replace it, or --out to write another file.")
    flags = {name: getattr(arguments, name) for name in (*_FLAGS, "weather", "area_by") if getattr(arguments, name)}
    if arguments.warehouse:
        if flags or arguments.extract or arguments.column or any(getattr(arguments, name) for name in _FOR_SNAPSHOTS):
            raise SettingsError("--warehouse gives every setting. Give only --out and --force with it.")
        return _for_warehouse(arguments.warehouse, arguments.schema_prefix, target)
    if not arguments.extract:
        raise SettingsError("Name an extract, as in `gridres init outages.csv`, or give --warehouse FILE.")
    flags |= {"outages": arguments.extract, "columns": _given_columns(arguments.column)}
    settings = validate(flags, Path.cwd(), "the command line")
    if any(target.resolve() == Path(path).resolve() for path in settings.outages):
        raise SettingsError(f"{target} is the extract itself. Pass --out another file.")
    extras = {name: getattr(arguments, name) for name in _FOR_SNAPSHOTS}
    if not settings.columns and holds_snapshots(settings.outages):
        extras |= {"snapshots": arguments.extract, "outages": None, "columns": None}
        return _for_snapshots(validate(flags | extras, Path.cwd(), "the command line"), target)
    if any(extras.values()):
        raise SettingsError(
            "--snapshot-places and --storms are for counts of customers out, and these files are not such. "
            "Leave them out, and add storms to the file that init writes."
        )
    found = survey(settings)
    columns = _recognised(found.layouts)
    questions = _column_questions(found.layouts) | _setting_questions(found, settings)
    choices, problems = _choices(settings, found)
    if not settings.timezone and any("Set timezone" in problem for problem in problems):
        questions.setdefault("timezone", "the weather's times have no offset from UTC. Give the territory's IANA zone.")
    target.parent.mkdir(parents=True, exist_ok=True)
    # A column that the settings name is in no doubt, so one that a run should compare with another is not named.
    compared = {role for layout in found.layouts for role in _compared_roles(layout)} - set(settings.columns)
    text = _settings_text(settings, columns, compared, questions, choices, target.absolute().parent)
    target.write_text(text, encoding="utf-8")
    to_check = [f"{layout.sheet.name}: {note}" for layout in found.layouts for note in notes(layout, settings)]
    print(printable(_summary(target, columns, [*problems, *to_check], questions, choices, settings)))
    return 0


def _choices(settings: Settings, found: Survey) -> tuple[list[Choice], list[str]]:
    """What a run would choose, and what would stop it. If something would, the choices are left to the run."""
    asked = (
        [] if "area_by" in settings.to_choose else [Choice([f"area_by: {_value([settings.area_by])}"], "As you asked.")]
    )
    guesses = _guessed_columns(found)
    stand_ins = {name: getattr(settings, name) or value for name, value in _STAND_INS.items() if name in found.needed}
    trial = settings.model_copy(update=stand_ins | {"columns": settings.columns | guesses})
    try:
        with trial_build(trial, ["int_gridres__choices"]) as db:
            made = by_reason(db.sql("from int_gridres__choices"))
    except GridresError as error:
        # Under a guess, the fault may be the guess's.
        return asked, [] if guesses else [str(error)]
    links = [choice for choice in made if choice.lines[0].startswith("event_link")]
    if not links:
        return asked, [] if guesses else ["No outage would be kept. `gridres check` says why."]
    if ends := [f'"{guesses[role][0]}" as the {role}' for role in ("start", "restore") if guesses.get(role)]:
        reason = f"{links[0].reason} This takes {' and '.join(ends)}; if not, run `gridres links`."
        made[made.index(links[0])] = links[0]._replace(reason=reason)
    return asked + made, []


def _guessed_columns(found: Survey) -> dict[str, list[str]]:
    """Stand-ins for the headers that the user has yet to name: the first on offer, and none where none is needed."""
    guesses: dict[str, list[str]] = {}
    for layout in found.layouts:
        times = iter(layout.without_estimates(layout.unused_times))
        for role, positions in layout.roles.open_choices.items():
            is_needed = role in ("start", "restore", "duration", "latitude", "longitude")
            guesses.setdefault(role, layout.without_estimates(layout.names(positions))[:1] if is_needed else [])
        for role in layout.roles.missing:
            if role not in guesses and (header := next(times, None)):
                guesses[role] = [header]
    return guesses


def _for_warehouse(warehouse: Path, prefix: str | None, target: Path) -> int:
    if target.resolve() == warehouse_file(warehouse).resolve():
        raise SettingsError(f"{target} is the warehouse itself. Pass --out another file.")
    text = settings_of_warehouse(warehouse, prefix)
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(text, encoding="utf-8")
    print(printable(f"Wrote {target}, with the settings of {warehouse} and its choices fixed."))
    return 0


def _given_columns(pairs: list[str]) -> dict[str, list[str]]:
    columns: dict[str, list[str]] = {}
    for pair in pairs:
        role, _, header = pair.partition("=")
        if not header.strip():
            raise SettingsError(f'--column {pair}: write a role and a header, such as --column restore="Time On".')
        columns.setdefault(role.strip(), []).append(header)
    return columns


def _for_snapshots(settings: Settings, target: Path) -> int:
    text, advice = settings_and_advice(settings, lambda path: _relative(path, target.absolute().parent), _value)
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(text, encoding="utf-8")
    command = shell_command("gridres", "run", "--config", target, "--out", "out")
    print(f"Wrote {target}.", *map(printable, advice), f"Then: {command}", sep="\n")
    return 0


def _recognised(layouts: list[Layout]) -> dict[str, list[str]]:
    columns: dict[str, list[str]] = {}
    for role in get_args(Role):
        names = [name for layout in layouts for name in layout.names(layout.roles.positions.get(role, []))]
        if names:
            columns[role] = list(dict.fromkeys(names))
    return columns


def _compared_roles(layout: Layout) -> list[str]:
    """A restore beside a duration, and a duration beside a time of update."""
    if layout.roles.stated_duration is not None:
        return ["restore"]
    return ["duration"] if "revision" in layout.roles.positions else []


def _column_questions(layouts: list[Layout]) -> dict[str, str]:
    questions: dict[str, str] = {}
    for layout in layouts:
        roles, name = layout.roles, layout.sheet.name
        for role, positions in roles.open_choices.items():
            if offered := layout.without_estimates(layout.names(positions)):
                questions.setdefault(role, f"in {name} it could be {listed(offered)}. Choose.")
            else:
                questions.setdefault(role, f"{name} has only an estimate of it. Export what happened, and name that.")
        for role in [] if layout.lacks_only_customers else roles.missing:
            offered = layout.without_estimates(layout.unused_times) or layout.without_estimates(layout.headers)
            questions.setdefault(role, f"none was recognised in {name}. Choose from {listed(offered)}.")
        if "customers" not in {*roles.positions, *roles.open_choices, *roles.left_out}:
            counts = f"Choose from {listed(layout.unused_counts)}, or write" if layout.unused_counts else "Write"
            questions.setdefault("customers", f"none was recognised in {name}. {counts} [] if there is no count.")
    return questions


def _setting_questions(found: Survey, settings: Settings) -> dict[str, str]:
    return {
        name: _WHY_NEEDED[name].format(value) for name, value in found.needed.items() if not getattr(settings, name)
    }


def _settings_text(
    settings: Settings,
    columns: dict[str, list[str]],
    compared: set[str],
    questions: dict[str, str],
    choices: list[Choice],
    folder: Path,
) -> str:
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
            lines.append(f"  {'# ' * (role in compared)}{role}: {_value(columns[role])}")
        elif role not in ("restore", "duration") or not columns.keys() & {"restore", "duration"}:
            lines.append(f"  # {role}:")
    given = {
        name: [_relative(value, folder) if name in _PATHS and isinstance(value, str) else value for value in values]
        for name in (*_FLAGS, "weather")
        if (values := as_list(getattr(settings, name)))
    }
    for name in _EXAMPLES | given:
        meaning = f"NEEDED: {name}: {questions[name]}" if name in questions else Settings.model_fields[name].description
        line = f"{name}: {_value(given[name])}" if name in given else f"# {name}: {_EXAMPLES[name]}"
        if name in given or name in questions or name not in ("date_order", "duration_unit"):
            lines += ["", _comment(str(meaning)), line]
    for fixing, reason in choices:
        lines += ["", *map(_comment, textwrap.wrap(reason, 116)), *fixing]
    return "\n".join([*lines, _SCENARIOS]) + "\n"


def _summary(
    target: Path,
    columns: dict[str, list[str]],
    to_check: list[str],
    questions: dict[str, str],
    choices: list[Choice],
    settings: Settings,
) -> str:
    lines = [f"Wrote {target}.", *(f"  {role:<15}{listed(names)}" for role, names in columns.items())]
    if choices:
        lines += ["Chose:", *(wrap(f"  {', '.join(fixing)}. ", why, 4) for fixing, why in choices)]
    if to_check:
        lines += ["Please check:", *(f"  {note}" for note in to_check[:10])]
    if questions:
        lines += ["Could not work out (fill in the lines marked NEEDED):"]
        lines += [f"  {name}: {question}" for name, question in questions.items()]
    if not settings.customers_served:
        lines += ["For results per customer, add customers_served."]
    if not settings.timezone and "timezone" not in questions:
        lines += ["For local days and years, add timezone."]
    if not settings.weather:
        lines += ["For results by wind, add weather."]
    return "\n".join([*lines, f"Then: {shell_command('gridres', 'run', '--config', target, '--out', 'out')}"])


def _relative(path: str, folder: Path) -> str:
    return Path(path).relative_to(folder).as_posix() if Path(path).is_relative_to(folder) else path


def _value(values: list[Any]) -> str:
    """One line of YAML, quoted where the text needs it."""
    line = yaml.safe_dump(values, default_flow_style=True, allow_unicode=True, width=float("inf")).strip()
    return line[1:-1] if len(values) == 1 else line


def _comment(text: str) -> str:
    return "# " + "".join(letter if letter.isprintable() else " " for letter in text)
