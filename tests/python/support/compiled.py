"""The project's code as dbt compiles it, once for each state of the project's files."""

import hashlib
import json
from functools import cache

from filelock import FileLock

from grid_resilience.app.project import project_digest
from grid_resilience.app.warehouse import build
from grid_resilience.settings import Settings

_digest = cache(project_digest)


@cache
def models(select="resource_type:model", relations=()):
    """By name, each model's table, code and parents. An ephemeral model is compiled as a table, so tests can see it."""
    return _compiled("--select", select, *build.var_words(Settings(**dict(relations))))


def _compiled(*words):
    folder = build.cache_folder()
    prefix = f"compiled-{_digest()[:16]}"
    saved = folder / f"{prefix}-{hashlib.sha256(repr(words).encode()).hexdigest()[:16]}.json"
    with FileLock(f"{saved}.lock"):
        if not saved.exists():
            for old in folder.glob("compiled-*"):
                if not old.name.startswith(prefix):
                    old.unlink(missing_ok=True)
            saved.write_text(json.dumps(_compile(words)))
    return json.loads(saved.read_text())


def _compile(words):
    manifest = build.manifest()
    ephemeral = {name for name, node in manifest.nodes.items() if node.is_ephemeral_model}
    for name in ephemeral:
        manifest.nodes[name].config.materialized = "table"
    with build.scratch() as warehouse:
        nodes = [result.node for result in build.invoke(["compile", *words], warehouse, manifest)]
    return {
        node.name: {
            "table": f"{node.schema}.{node.alias}",
            "language": node.language,
            "kind": "view" if node.config.materialized == "gridres_view" else "table",
            "is_ephemeral": node.unique_id in ephemeral,
            "code": node.compiled_code.replace('"warehouse".', "").replace('\\"warehouse\\".', ""),
            "parents": [each.split(".")[-1] for each in node.depends_on.nodes if each.startswith("model.")],
            "settings": node.config.meta.get("settings", []),
            "path": node.original_file_path,
        }
        for node in nodes
    }
