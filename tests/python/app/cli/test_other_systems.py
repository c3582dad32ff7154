"""What can be simulated of Windows."""

import subprocess
import sys

from grid_resilience.app.cli.terminal import shell_command


def test_commands_are_quoted_for_the_shell_of_the_system(monkeypatch):
    words = ("gridres", "run", "--config", r"C:\My data\gridres.yml", "--out", r"D:\out")
    monkeypatch.setattr(sys, "platform", "win32")
    assert shell_command(*words) == r'gridres run --config "C:\My data\gridres.yml" --out D:\out'
    monkeypatch.setattr(sys, "platform", "linux")
    assert shell_command("gridres", "my file") == "gridres 'my file'"


def test_the_checker_waits_on_its_pipe_and_not_on_standard_input():
    script = (
        "import os; from grid_resilience.quality.worker import _take_standard_input as take; "
        "pipe = take(); print(os.read(0, 9), pipe.read())"
    )
    assert subprocess.run([sys.executable, "-c", script], input=b"sent", capture_output=True).stdout == b"b'' b'sent'\n"
