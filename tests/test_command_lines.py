"""The commands that we offer work in the shell in which the user's own command has worked."""

import html
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import PLUGIN, ROOT, environment, write

from spacesim.command_lines import command_line

FLIGHT = 'scene = "empty"\nsize = [16, 9]\n[[step]]\nshot = "a"\n'
SCRIPTS = {
    "spacesim": "from spacesim.cli import program; program()",
    "pytest": "import pytest, sys; sys.exit(pytest.console_main())",
}


def shell(line):
    """Only `python3` and the folder `bin` are on the path, as on a Mac with nothing installed."""
    folders = os.pathsep.join([str(Path(sys.executable).parent), "/usr/bin", "/bin"])
    changes = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_PLUGINS": PLUGIN}
    changed = environment(PATH=f"{Path('bin').absolute()}:{folders}", **changes)
    return subprocess.run(["sh", "-c", line], env=changed, capture_output=True).returncode


@pytest.mark.posix
@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        (command_line("python3", str(ROOT / "run.py")) + " check f.toml --report",) * 2,
        ("python3 -m spacesim check f.toml --report", "python3 -m spacesim check"),
        ("spacesim check f.toml --report", "spacesim check"),
        ("'my env/spacesim' check f.toml --report", "'my env/spacesim' check"),
        ("python3 -m pytest --spacesim-report", "python3 -m spacesim check"),
        ("'my env/pytest' --spacesim-report", "'my env/spacesim' check"),
    ],
    ids=["run.py", "module", "script", "path", "pytest as a module", "pytest by its path"],
)
def test_the_command_in_a_report_begins_as_the_users_own_did(typed, offered):
    write("f.toml", FLIGHT)
    write("pytest.ini", "[pytest]\nspacesim_flights = f.toml")
    for folder in ("bin", "my env"):
        for name, code in SCRIPTS.items():
            write(f"{folder}/{name}", f"#!/usr/bin/env python3\n{code}").chmod(0o755)
    assert shell(f"{typed} r.html") == 1
    command = html.unescape(re.search("<code>(.*?)</code>", Path("r.html").read_text())[1])
    assert command.startswith(offered.partition(" f.toml")[0])
    assert shell(command) == 0 and Path("baselines/f/a.png").exists()


def test_powershell_is_told_to_run_a_program_whose_path_is_in_quotes(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert command_line(r"C:\my env\python.exe", "-m") == r"& 'C:\my env\python.exe' -m"
    assert command_line("python", "run.py") == "python run.py"
