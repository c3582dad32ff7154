"""Runs models through dbt, for the commands and the documented Python names."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any
from unittest.mock import patch

import yaml
from filelock import FileLock
from platformdirs import user_cache_path
from tqdm import tqdm

from grid_resilience.app.project import PROJECT_DIR, project_digest
from grid_resilience.app.warehouse.failures import explain
from grid_resilience.app.warehouse.files import WAREHOUSE_NAME
from grid_resilience.errors import GridresError
from grid_resilience.settings import Settings

SETTINGS_MODELS = "+inp_gridres__settings"
_STAGES = {"staging": "Cleaning the records.", "intermediate": "Forming events.", "marts": "Computing the results."}


@contextmanager
def scratch() -> Iterator[Path]:
    """The path of a warehouse that is thrown away."""
    with tempfile.TemporaryDirectory(prefix="gridres-") as folder:
        yield Path(folder) / WAREHOUSE_NAME


def build(settings: Settings, warehouse: Path, models: Iterable[str]) -> None:
    """Builds these models and all that they need."""
    run_models(settings, warehouse, [f"+{model}" for model in models])


def run_models(
    settings: Settings,
    warehouse: Path,
    selectors: Sequence[str],
    exclude: Sequence[str] = (),
    log_folder: Path | None = None,
) -> None:
    """`dbt run`, of all models if there are no selectors. With a folder for dbt.log, it also shows its progress."""
    words = ["run", *var_words(settings)]
    words += [f"--select={selector}" for selector in selectors] + [f"--exclude={model}" for model in exclude]
    with _Progress(is_shown=log_folder is not None) as progress:
        results = invoke(words, warehouse, manifest(), log_folder, [progress.note])
    if failed := [explain(each.node.name, each.message) for each in results if each.status == "error"]:
        # A fault that the user can mend comes before any that may follow from it.
        raise min(failed, key=lambda error: type(error) is GridresError)


def compiled_sql(sql: str) -> str:
    """A query that calls the project's macros, as DuckDB takes it."""
    with scratch() as warehouse:
        return str(invoke(["compile", "--inline", sql], warehouse, manifest())[0].node.compiled_code)


def var_words(settings: Settings) -> list[str]:
    given = settings.as_given() | {"schema_prefix": None}
    return ["--vars", yaml.safe_dump({"gridres": given, "gridres_from_command": True})]


def manifest() -> Any:
    """The parsed project. No setting of a command shapes the graph, so it is parsed once for each state of the code."""
    from dbt.contracts.graph.manifest import Manifest
    from dbt.parser.manifest import extended_mashumuro_decoder

    folder, key = cache_folder(), repr([project_digest(), version("dbt-core"), version("dbt-duckdb")])
    saved, stamp = folder / "target" / "partial_parse.msgpack", folder / "parsed.txt"
    with FileLock(folder / "parsed.lock"):
        if not (saved.exists() and stamp.exists() and stamp.read_text() == key):
            stamp.unlink(missing_ok=True)
            invoke(["parse"], folder / WAREHOUSE_NAME, None)
            stamp.write_text(key)
        parsed = Manifest.from_msgpack(saved.read_bytes(), decoder=extended_mashumuro_decoder)
    parsed.build_flat_graph()
    return parsed


def cache_folder() -> Path:
    """Outside the package, which may be read-only. A manifest holds the project's path, so each copy has its own."""
    name = f"project-{hashlib.sha256(bytes(PROJECT_DIR)).hexdigest()[:16]}"
    try:
        (folder := user_cache_path("grid_resilience") / name).mkdir(parents=True, exist_ok=True)
    except OSError:
        return Path(tempfile.mkdtemp(prefix="gridres-"))
    return folder


def invoke(
    words: list[str],
    warehouse: Path,
    parsed: Any,
    log_folder: Path | None = None,
    callbacks: Sequence[Callable[[Any], None]] = (),
) -> Any:
    """The result of a dbt command on our project, whatever the user's own dbt variables say."""
    # dbt takes two seconds to import, which a command that builds nothing does not wait for.
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.cli.main import dbtRunner

    assert warehouse.name == WAREHOUSE_NAME, "the manifest names the database, which is named after its file"
    environment = {name: value for name, value in os.environ.items() if not name.startswith("DBT_")}
    flags = "--no-send-anonymous-usage-stats --no-write-json --no-use-colors-file --log-level none --log-level-file"
    words = [
        *words,
        *flags.split(),
        "info" if log_folder else "none",
        "--log-path",
        str(log_folder or warehouse.parent),
    ]
    words += ["--project-dir", str(PROJECT_DIR), "--profiles-dir", str(PROJECT_DIR)]
    words += ["--target-path", str(warehouse.absolute().with_name("target"))]
    try:
        # A log that cannot be written, as on a full disk, is no reason to print a traceback.
        with (
            patch("logging.raiseExceptions", False),
            patch.dict(os.environ, environment | {"GRIDRES_WAREHOUSE": str(warehouse.absolute())}, clear=True),
        ):
            outcome = dbtRunner(parsed, list(callbacks)).invoke(words)
    finally:
        DuckDBConnectionManager.close_all_connections()
    if isinstance(outcome.exception, Exception):
        raise explain("the warehouse", str(outcome.exception))
    if outcome.exception:
        raise outcome.exception
    return outcome.result


class _Progress(tqdm):
    """A bar on a terminal, and elsewhere a line for each stage."""

    def __init__(self, is_shown: bool) -> None:
        has_bar = is_shown and sys.stderr.isatty()
        super().__init__(disable=not has_bar, leave=False, bar_format="{n_fmt}/{total_fmt} {bar:20} {elapsed} {desc}")
        self._stages = dict(_STAGES) if is_shown and not has_bar else {}

    def note(self, event: Any) -> None:
        if event.info.name != "LogStartLine":
            return
        node = event.data.node_info
        if stage := self._stages.pop(Path(node.node_path).parts[0], None):
            print(stage, file=sys.stderr, flush=True)
        if not self.disable:
            self.total, self.n = event.data.total, event.data.index
            self.set_description_str(node.node_name.partition("__")[2].replace("_", " "))
