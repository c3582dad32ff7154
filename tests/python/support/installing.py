"""Uses the project as one who has no checkout does: from a git repository, in other processes."""

import os
import shutil
import subprocess
import sys

from grid_resilience.app.project import PROJECT_DIR


def run(*words, cwd, status=0, **variables):
    """Runs a command that cannot see the checkout through PYTHONPATH, and returns what it printed."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "DBT_", "GIT_"))}
    done = subprocess.run(
        [str(word) for word in words],
        cwd=cwd,
        env=environment | {name: str(value) for name, value in variables.items()},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    assert done.returncode == status, done.stdout
    return done.stdout


def dbt(*words, **options):
    """Collecting garbage less often saves an eighth of its time."""
    program = "import gc; gc.set_threshold(100_000); from dbt.cli.main import cli; cli()"
    return run(sys.executable, "-c", program, "--no-use-colors", *words, **options)


def commit_checkout(folder):
    """Makes `folder` a repository of the checkout as it is now, so that changes not yet committed are tested too."""
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=PROJECT_DIR)
    for name in listed.split("\0"):
        if (PROJECT_DIR / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(PROJECT_DIR / name, folder / name)
    run("git", "init", "--initial-branch=main", cwd=folder)
    run("git", "add", ".", cwd=folder)
    author = ("-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false")
    run("git", *author, "commit", "--message=Test", cwd=folder)
    return folder
