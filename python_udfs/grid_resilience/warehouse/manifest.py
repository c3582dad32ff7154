"""Keeps dbt's parsed project in the user's cache folder, since parsing it takes longer than many a small build."""

import hashlib
import json
import zlib
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any
from uuid import uuid4

from platformdirs import user_cache_path

from grid_resilience.project import PROJECT_DIR

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

_MOST_KEPT = 20


def project_files() -> list[Path]:
    """The files that decide what a build does."""
    paths = (path for folder in ("macros", "models", "seeds") for path in (PROJECT_DIR / folder).rglob("*"))
    nodes = sorted(path for path in paths if path.suffix in (".sql", ".py", ".csv", ".yml", ".md"))
    return [PROJECT_DIR / "dbt_project.yml", PROJECT_DIR / "profiles.yml", *nodes]


def saved_manifest(shape: Any, parse: Callable[[], "Manifest"]) -> "Manifest":
    """`shape` is all that `parse` depends on, but for the project and dbt itself."""
    from dbt.contracts.graph.manifest import Manifest
    from dbt.parser.manifest import extended_mashumaro_encoder, extended_mashumuro_decoder

    path = user_cache_path("grid_resilience") / "manifests" / _key(shape)
    try:
        # The compression is there for its checksum.
        manifest = Manifest.from_msgpack(zlib.decompress(path.read_bytes()), decoder=extended_mashumuro_decoder)
    except (OSError, zlib.error, ValueError, LookupError):
        manifest = parse()
        # No command runs tests or parses in part, and the flat graph is made anew below.
        manifest.unit_tests, manifest.disabled, manifest.files, manifest.flat_graph = {}, {}, {}, {}
        with suppress(OSError):
            _save(path, zlib.compress(manifest.to_msgpack(extended_mashumaro_encoder), 1))
    manifest.build_flat_graph()
    return manifest


def _key(shape: Any) -> str:
    files = [(str(path), hashlib.sha256(path.read_bytes()).hexdigest()) for path in [Path(__file__), *project_files()]]
    versions = [version(name) for name in ("dbt-core", "dbt-common", "dbt-adapters", "dbt-duckdb")]
    return hashlib.sha256(json.dumps([shape, files, versions], sort_keys=True).encode()).hexdigest()[:32]


def _save(path: Path, content: bytes) -> None:
    """Beside the file and then renamed, since other runs may be reading it. The oldest manifests make room."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(f".{uuid4().hex}")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    for old in sorted(path.parent.iterdir(), key=lambda file: file.stat().st_mtime)[:-_MOST_KEPT]:
        old.unlink()
