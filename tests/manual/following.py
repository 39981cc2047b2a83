"""Follows a tutorial as its reader does: saves its files, and runs its commands."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import PLUGIN, environment
from pages import blocks, page

NUMBER = r"\d+\.\d+"
# These make an environment, and need a network. The tests already run in one that has it all.
SET_UP = ("python -m venv ", "source .venv/", "pip ")
PROGRAMS = {
    "python": [sys.executable],
    "pytest": [sys.executable, "-m", "pytest", "-p", PLUGIN],
    "git": ["git", "-c", "user.name=A Reader", "-c", "user.email=", "-c", "commit.gpgsign=false"],
}


def run(line):
    program, *arguments = shlex.split(line)
    changes = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONSAFEPATH": None}
    # Python would take its old bytecode for a file that has changed within the same second.
    changes["PYTHONDONTWRITEBYTECODE"] = "1"
    command = [*PROGRAMS[program], *arguments]
    return subprocess.run(command, env=environment(**changes), capture_output=True, text=True)


def follow(name, on_command):
    """Take a page's blocks in turn. `on_command` runs one line, and returns what it has printed."""
    output = ""
    for lead, language, text in blocks(page(name)):
        if file := re.search(r"(Save|Add|[Cc]hang\w+) th[^`]*`([\w./]+)`[^`]*:$", lead):
            _edit(Path(file[2]), file[1], text)
        elif language == "sh":
            lines = [line for line in text.splitlines() if not line.startswith(SET_UP)]
            output = "".join(map(on_command, lines))
        else:
            assert language == "text", f"a reader would not know what to do with this:\n{text}"
            _compare(output, text, is_rough="about this" in lead)


def _edit(path, verb, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    if verb == "Add":
        text = path.read_text(encoding="utf-8") + "\n" + text
    elif verb != "Save":
        old, new = (line[1:] for line in text.splitlines())
        text = path.read_text(encoding="utf-8")
        assert text.count(old) == 1
        text = text.replace(old, new)
    path.write_text(text, encoding="utf-8")


def _compare(output, expected, is_rough):
    """Each expected line is in the output. Three dots stand for anything."""
    if is_rough:  # a processor's own sines in float16 may round otherwise
        ours, theirs = ([float(n) for n in re.findall(NUMBER, text)] for text in (output, expected))
        assert ours == pytest.approx(theirs, rel=0.3, abs=0.01)
        expected = re.sub(NUMBER, "...", expected)
    for line in expected.splitlines():
        assert re.search(".*".join(map(re.escape, line.split("..."))), output), output
