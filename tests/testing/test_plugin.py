"""pytest's options, each in a run of its own."""

import html
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import MARKER_SCENE, environment, write

FLIGHT = 'scene = "empty"\nsize = [40, 30]\n[[step]]\nshot = "a"\n[[step]]\nshot = "b"\n'
THEMES = """
import os, numpy, pytest
from spacesim.testing import assert_flight

@pytest.mark.parametrize("theme", ["light", "dark mode"])
def test_it(theme):
    grey = len(theme) / 10 - float(os.environ.get("FADE", 0))
    assert_flight("f.toml", draw=lambda shot: numpy.full((30, 40), grey), variant={})
"""


def run_pytest(*flags, **changes):
    command = [sys.executable, "-m", "pytest", "-p", "pytest_spacesim", "-p", "xdist", *flags]
    changed = environment(PYTEST_DISABLE_PLUGIN_AUTOLOAD="1", PYTHONUTF8="1", **changes)
    return subprocess.run(command, env=changed, capture_output=True, encoding="utf-8").stdout


def baselines():
    return {path.as_posix(): path.read_bytes() for path in Path().rglob("[a-z].png")}


@pytest.mark.parametrize("flags", ["--spacesim-update -n 2", "--spacesim-accept"])
def test_two_tests_cannot_write_different_pictures_into_one_baseline(flags):
    write("far/f.toml", FLIGHT)  # and so not in the current folder
    write("far/test_themes.py", THEMES.format(None))
    output = run_pytest(*flags.split())
    assert " failed" in output and 'variant="dark"' in output


def test_variants_go_from_red_to_green_by_the_command_in_the_report_under_xdist():
    write("far/f.toml", FLIGHT)
    write("far/test_themes.py", THEMES.format("theme"))
    write("far/baselines/f@light/z.png", "of a shot that is gone")
    assert "2 passed" in run_pytest("--spacesim-update", "-W", "error")
    before = baselines()
    output = run_pytest("-n", "2", "--spacesim-report", "out/r.html", FADE="0.2")
    assert "2 failed" in output and "z.png: f.toml has no such shot" in output

    page = Path("out/r.html").read_text(encoding="utf-8")
    commands = sorted(map(html.unescape, re.findall("<code>(pytest.*)</code>", page)))
    assert len(commands) == 4 and "has no such shot" in page
    assert "1 passed" in run_pytest(*shlex.split(commands[0])[1:], FADE="0.2")
    changed = [name for name, data in baselines().items() if data != before[name]]
    assert changed == ["far/baselines/f@dark mode/a.png"]


COUNTING = """
from pathlib import Path
from spacesim.testing import checking
import numpy

real = checking.draw_shots

def draw_shots(scenario, draw):
    with Path("played").open("a") as file:
        file.write("once ")
    return real(scenario, lambda shot: numpy.ones((3, 4)))

checking.draw_shots = draw_shots
"""


def test_flights_are_collected_only_when_asked_and_each_is_played_once():
    write("flights/f.toml", FLIGHT + '[[step]]\nshot = "c"')
    write("flights/scene.toml", MARKER_SCENE)
    write("tests/conftest.py", "")
    write("conftest.py", COUNTING)
    assert "collected 0 items" in run_pytest()

    write("pytest.ini", "[pytest]\ntestpaths = tests\nspacesim_flights = flights/*.toml /no/*")
    assert "1 passed" in run_pytest("flights/f.toml::b", "--spacesim-accept")
    Path("played").unlink()
    output = run_pytest("-n", "2")
    assert "2 failed, 1 passed" in output and "FAILED flights/f.toml::c" in output
    assert "no file matches /no/*" in output
    assert "--spacesim-report report.html" in output and Path("played").read_text() == "once "
