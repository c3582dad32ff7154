"""`gridres check`: the checks of a run on a new extract, in a warehouse that is thrown away."""

import argparse
import re
from collections import Counter
from contextlib import suppress
from pathlib import Path

import duckdb

from grid_resilience.app.cli.check_against import COMPARING_MODELS, as_filing, filed_headers, what_would_change
from grid_resilience.app.cli.flags import add_settings_flags, require_outages, settings_from
from grid_resilience.app.cli.terminal import printable
from grid_resilience.app.warehouse.build import build, scratch
from grid_resilience.app.warehouse.failures import FailedChecksError
from grid_resilience.app.warehouse.files import find_tables, has_table, warehouse_file
from grid_resilience.app.warehouse.relations import copy_relations
from grid_resilience.errors import SettingsError
from grid_resilience.quality import Finding, describe, how_to_allow, read_findings, write_details
from grid_resilience.quality.drift import add_drift
from grid_resilience.readers.snapshots import holds_snapshots
from grid_resilience.settings import Settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "extract",
        nargs="*",
        metavar="EXTRACT",
        help="Files, folders or globs, or a table or view in --warehouse. By default the outages of the settings.",
    )
    parser.add_argument(
        "--warehouse",
        type=Path,
        metavar="FILE",
        help="The DuckDB file that holds the table to check, and those of any *_relation setting. It is only read.",
    )
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("check"),
        metavar="DIR",
        help="Writes Data Docs and the JSON result to DIR/quality. Default: check.",
    )
    parser.add_argument(
        "--against",
        type=Path,
        metavar="EARLIER",
        help="A filing, an earlier warehouse or the folder of its run, to compare with. It is only read.",
    )
    add_settings_flags(parser)


def main(arguments: argparse.Namespace) -> int:
    settings = _settings(arguments)
    changes: list[str] = []
    with scratch() as warehouse:
        earlier = arguments.against and as_filing(arguments.against, settings.schema_prefix, warehouse.parent)
        arguments.out.mkdir(parents=True, exist_ok=True)
        if arguments.warehouse:
            # Under a name that no database of the user's has.
            copies = warehouse.with_stem("gridres_scratch")
            settings = copy_relations(settings, warehouse_file(arguments.warehouse), copies)
            copies.rename(warehouse)
        _build(settings, warehouse, earlier)
        with duckdb.connect(str(warehouse)) as connection:
            find_tables(connection)
            connection.execute("set enable_progress_bar = false")
            connection.execute("set memory_limit = ?", [settings.memory_limit])
            if earlier:
                add_drift(connection, filed_headers(earlier))
                changes += what_would_change(connection) if has_table(connection, "resilience", "restatements") else []
            findings = read_findings(connection)
            write_details(connection, findings, arguments.out)
            reading = _how_it_was_read(connection)
    fails = any(finding.is_blocking for finding in findings)
    print(*map(printable, [*reading, *changes, *describe(findings), _verdict(findings, fails)]), sep="\n\n")
    print(
        f"Data Docs: {arguments.out / 'quality' / 'index.html'}\nResult:    {arguments.out / 'quality' / 'result.json'}"
    )
    return 1 if fails else 0


def _build(settings: Settings, warehouse: Path, earlier: Path | None) -> None:
    if not earlier:
        build(settings, warehouse, ["int_gridres__checks"])
        return
    lenient = settings.model_copy(update={"filings": str(earlier), "stop_on_failed_checks": False})
    # With no outage kept the gate still fails, and there are no figures to compare.
    with suppress(FailedChecksError):
        build(lenient, warehouse, ["int_gridres__checks", *COMPARING_MODELS])


def _settings(arguments: argparse.Namespace) -> Settings:
    named = arguments.extract + (arguments.outages or [])
    if arguments.warehouse and len(named) == 1 and not arguments.outages_relation and not _is_path(named[0]):
        settings = settings_from(arguments, outages=[], outages_relation=named[0])
    elif arguments.extract and not settings_from(arguments).columns and holds_snapshots(named):
        settings = settings_from(arguments, outages=[], snapshots=named)
    else:
        settings = require_outages(settings_from(arguments, **({"outages": named} if named else {})))
    if settings.has_snapshots and arguments.against:
        raise SettingsError("Drift compares single outages, which counts of customers out lack. Leave out --against.")
    if settings.relations and not arguments.warehouse:
        raise SettingsError(
            f"Give --warehouse FILE, the DuckDB file that holds {', '.join(settings.relations.values())}."
        )
    return settings


def _is_path(name: str) -> bool:
    return Path(name).exists() or bool(re.search(r"[/\\*?\[]", name))


def _how_it_was_read(connection: duckdb.DuckDBPyConnection) -> list[str]:
    """The notes that no check warns of: the columns left unused, and what the rows were found to be."""
    query = """
        with unused as (
            select
                sheet_number, 0 as note_number, source_file, 'unused' as kind,
                list_filter(unread_headers, lambda header: header is distinct from area_by) as names,
                'Columns not used: "' || array_to_string(names[:40], '", "')
                || if(len(names) > 40, '", ...', '".') as note
            from inp_gridres__outage_files, int_gridres__area_choice
            where len(names) > 0
        )
        select if(count(*) > 1, format('{} and {:,} more', min(source_file), count(*) - 1), min(source_file)), note
        from (from unused union all by name from inp_gridres__outage_notes where kind = 'found')
        group by note
        order by bool_or(kind = 'found'), min(sheet_number), min(note_number)
        limit 20
    """
    return [f"{files}: {note}" for files, note in connection.execute(query).fetchall()]


def _verdict(findings: list[Finding], fails: bool) -> str:
    tally = Counter(finding.status for finding in findings)
    counts = f"{len(findings)} checks: {tally['pass']} passed, {tally['warn']} warned, {tally['fail']} failed."
    if fails:
        return f"{counts} The extract fails.{how_to_allow(findings)}"
    return f"{counts} The extract passes{', as allow_failed_checks allows' if tally['fail'] else ''}."
