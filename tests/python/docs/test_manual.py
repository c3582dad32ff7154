"""Runs what the manual shows, in a folder that holds the synthetic utility (demo/) and its results (out/).

It runs every `sql` and `python` block, and every line of a `console` block that begins with `$ gridres`, and loads
every `yaml` block as settings. Commands on the reader's own files go in a `sh` block, whose flags are checked. What is
neither belongs in a `text` block.
"""

import argparse
import re
import shlex
import shutil
from importlib import import_module

import duckdb
import pytest

from grid_resilience.app.cli.main import main
from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.settings.load import load_settings
from grid_resilience.settings.quality import DEFAULT_THRESHOLDS
from support.manual import PAGES, all_blocks, blocks

RUN_BY_THE_FIXTURE = ["demo --out demo", "run --config demo/gridres.yml --out out"]
QUERIES = all_blocks("sql")
PROGRAMS = all_blocks("python")
SETTINGS = {place: block for place, block in all_blocks("yaml").items() if not place.startswith("dbt.md")}


def commands_by_page():
    """A command that is shown more than once runs only for the first page that has it."""
    seen, by_page = {tuple(command.split()) for command in RUN_BY_THE_FIXTURE}, {}
    for page in PAGES:
        text = "".join(blocks(page, "console").values()).replace("\\\n", " ")
        for line in re.findall(r"^\$ gridres\b(.*)", text, re.MULTILINE):
            words = tuple(shlex.split(line, comments=True))
            if words not in seen:
                seen.add(words)
                by_page.setdefault(page.name, []).append(words)
    return by_page


COMMANDS = commands_by_page()


@pytest.mark.parametrize("place", QUERIES)
def test_a_query_has_an_answer(demo_run, place):
    with duckdb.connect(str(demo_run / "out/warehouse.duckdb"), read_only=True) as connection:
        rows = connection.execute(QUERIES[place]).fetchall()
    assert rows
    assert all(any(value is not None for value in column) for column in zip(*rows, strict=True)), "a column is empty"


@pytest.mark.parametrize("page", COMMANDS)
def test_the_commands_of_a_page_succeed_in_order(demo_run, tmp_path, monkeypatch, capsys, page):
    monkeypatch.chdir(shutil.copytree(demo_run, tmp_path / "copy"))
    for words in COMMANDS[page]:
        assert main(words) == 0
        assert capsys.readouterr().out


@pytest.mark.parametrize("line", re.findall(r"^gridres (.*)", "".join(all_blocks("sh").values()), re.MULTILINE))
def test_a_command_on_the_readers_files_has_known_flags(line):
    command, *words = shlex.split(line, comments=True)
    parser = argparse.ArgumentParser(allow_abbrev=False)
    import_module(f"grid_resilience.app.cli.{command}").add_arguments(parser)
    assert parser.parse_known_args(words)[1] == []


@pytest.mark.parametrize("place", PROGRAMS)
def test_a_program_succeeds(demo_run, tmp_path, monkeypatch, place):
    monkeypatch.chdir(shutil.copytree(demo_run, tmp_path / "copy"))
    names = {}
    exec(PROGRAMS[place], names)
    assert names.keys() > {"__builtins__"}


def test_there_are_ten_questions():
    assert len(blocks(PROJECT_DIR / "docs/questions.md", "sql")) == 10


def test_links_lead_to_files():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))]
    assert links
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name}" not in readme] == []


def test_every_check_is_listed():
    cells = re.findall(r"^\| (`.*?`) \|", (PROJECT_DIR / "docs/quality.md").read_text("utf-8"), re.MULTILINE)
    listed = re.findall(r"\w+", " ".join(cells))
    assert listed == list(DEFAULT_THRESHOLDS)


@pytest.mark.parametrize("place", SETTINGS)
def test_settings_are_valid(place, tmp_path):
    (tmp_path / "gridres.yml").write_text(SETTINGS[place], "utf-8")
    assert load_settings(tmp_path / "gridres.yml").model_fields_set


def test_the_readme_shows_the_answer_of_its_query(demo_run):
    (query,) = blocks(PROJECT_DIR / "README.md", "sql").values()
    with duckdb.connect(str(demo_run / "out/warehouse.duckdb"), read_only=True) as connection:
        rows = connection.execute(query).fetchall()
    table = "".join("| {} | {:.0f} | {:.0f} | {:.0f} |\n".format(*row) for row in rows)
    assert table in (PROJECT_DIR / "README.md").read_text("utf-8")
