"""What can be simulated of Windows."""

import sys

from grid_resilience.app.cli.terminal import shell_command


def test_commands_are_quoted_for_the_shell_of_the_system(monkeypatch):
    words = ("gridres", "run", "--config", r"C:\My data\gridres.yml", "--out", r"D:\out")
    monkeypatch.setattr(sys, "platform", "win32")
    assert shell_command(*words) == r'gridres run --config "C:\My data\gridres.yml" --out D:\out'
    monkeypatch.setattr(sys, "platform", "linux")
    assert shell_command("gridres", "my file") == "gridres 'my file'"
