"""Calls dbt in this process, with a profile and a scratch folder of its own."""

import gc
import os
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import yaml

from grid_resilience.project import PROJECT_DIR, dbt_profile
from grid_resilience.settings import Settings
from grid_resilience.settings.var import to_var
from grid_resilience.warehouse.failures import explain
from grid_resilience.warehouse.manifest import saved_manifest

_BUILD = ("build", "--resource-type=model", "--resource-type=seed", "--fail-fast")
_OPTIONS = (
    "--log-level=none",
    "--log-level-file=none",
    "--no-partial-parse",
    "--no-send-anonymous-usage-stats",
    "--no-version-check",
    "--no-write-json",
)


def build(settings: Settings, warehouse: Path, select: Sequence[str] = (), stop_at_gate: bool = False) -> None:
    """Builds the selected models (by default all) into `warehouse`, and closes it."""
    var = to_var(settings, stop_at_gate)
    # The encoded settings are read only as models and hooks run, so one manifest serves them all.
    shaping_var = var | {"encoded": {}}
    with tempfile.TemporaryDirectory(prefix="dbt-", dir=warehouse.parent) as name, _environment(warehouse):
        folder = Path(name).absolute()
        (folder / "profiles.yml").write_text(_profile(settings), "utf-8")
        try:
            manifest = saved_manifest([warehouse.name, shaping_var], lambda: _invoke(["parse"], shaping_var, folder))
            _invoke([*_BUILD, "--select", *select] if select else _BUILD, var, folder, manifest)
        finally:
            _close_warehouse()
            if sys.stderr.isatty():
                print("\r\033[K", end="", file=sys.stderr)


def _invoke(command: Sequence[str], var: dict[str, Any], folder: Path, manifest: Any = None) -> Any:
    """The result of a dbt command that succeeded."""
    from dbt.cli.main import dbtRunner

    words = [*command, *_OPTIONS, "--project-dir", str(PROJECT_DIR), "--vars", yaml.safe_dump({"gridres": var})]
    for flag in ("--profiles-dir", "--target-path", "--log-path"):
        words += [flag, str(folder)]
    outcome = dbtRunner(manifest, callbacks=[_show_progress]).invoke(words)
    if isinstance(outcome.exception, KeyboardInterrupt):
        raise outcome.exception
    if not outcome.success:
        failed = [result for result in outcome.result or [] if result.status in ("error", "fail")]
        raise explain(
            [(result.node.name, str(result.message)) for result in failed] or [("the warehouse", str(outcome.exception))]
        )
    return outcome.result


def _profile(settings: Settings) -> str:
    """The project's own profile, with the machine's limits."""
    output = dbt_profile()
    del output["module_paths"]
    output["config_options"]["memory_limit"] = settings.memory_limit
    if settings.threads:
        output["threads"] = min(output["threads"], settings.threads)
        output["config_options"]["threads"] = settings.threads
    return yaml.safe_dump({"grid_resilience": {"target": "default", "outputs": {"default": output}}})


@contextmanager
def _environment(warehouse: Path) -> Iterator[None]:
    """Hides the DBT_ variables meant for the user's own projects. As a variable, the path escapes dbt's Jinja."""
    saved = dict(os.environ)
    for name in saved:
        if name.startswith("DBT_"):
            del os.environ[name]
    os.environ["GRIDRES_WAREHOUSE"] = str(warehouse.absolute())
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(saved)


def _show_progress(event: Any) -> None:
    """One line that rewrites itself on a terminal; in a log, a line for each model."""
    if event.info.name == "LogStartLine" and event.data.node_info.resource_type != "operation":
        name = event.data.node_info.node_name.split("gridres_", 1)[-1].strip("_")
        line = f"[{event.data.index}/{event.data.total}] {name.replace('_', ' ')}"
        sys.stderr.write(f"\r\033[K{line}" if sys.stderr.isatty() else f"{line}\n")
        sys.stderr.flush()


def _close_warehouse() -> None:
    """dbt-duckdb keeps its connection, and so the file's lock, until the process ends."""
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager

    DuckDBConnectionManager.close_all_connections()
    gc.collect()
