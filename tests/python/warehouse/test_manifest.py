"""The saved manifest: used while it holds, and never a reason for a build to fail."""

import pytest
from dbt.contracts.graph.manifest import Manifest

from grid_resilience.warehouse import manifest


@pytest.fixture
def is_parsed(tmp_path, monkeypatch):
    """Asks for a manifest of a project of one file, and tells whether that took a parse."""
    monkeypatch.setattr(manifest, "user_cache_path", lambda _: tmp_path / "cache")
    monkeypatch.setattr(manifest, "project_files", lambda: [tmp_path / "model.sql"])
    (tmp_path / "model.sql").write_text("select 1")

    def ask(shape="a"):
        parses = []
        assert manifest.saved_manifest(shape, lambda: parses.append(1) or Manifest()).flat_graph["nodes"] == {}
        return bool(parses)

    return ask


def test_it_is_parsed_again_only_for_another_shape_or_project(is_parsed, tmp_path):
    assert [is_parsed(), is_parsed(), is_parsed("b"), is_parsed()] == [True, False, True, False]
    (tmp_path / "model.sql").write_text("select 2")
    assert is_parsed()


def test_a_damaged_one_is_replaced(is_parsed, tmp_path):
    is_parsed()
    (saved,) = (tmp_path / "cache" / "manifests").iterdir()
    saved.write_bytes(saved.read_bytes()[:-5])
    assert [is_parsed(), is_parsed()] == [True, False]


def test_a_cache_that_cannot_be_written_costs_only_time(is_parsed, tmp_path):
    (tmp_path / "cache").write_text("a file where the folder would be")
    assert [is_parsed(), is_parsed()] == [True, True]


def test_only_twenty_are_kept(is_parsed, tmp_path):
    assert all(is_parsed(shape) for shape in range(22))
    assert len(list((tmp_path / "cache" / "manifests").iterdir())) == 20
