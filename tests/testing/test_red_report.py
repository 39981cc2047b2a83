"""However a run fails, its report is red and names the error. No earlier page stays."""

import html
import re
from contextlib import nullcontext
from datetime import UTC, datetime
from pathlib import Path

import pytest
from helpers import run_pytest, write

from spacesim.testing import checking

FLIGHT = 'scene = "empty"\nsize = [16, 9]\n[[step]]\nshot = "a"\n'
SOUND = """
import os, numpy, pytest
from spacesim.testing import assert_flight, assert_image

def test_sound():
    assert_image(numpy.zeros((4, 4)), "sound", accept=True)
"""
KILLS_THE_RENDERER = """
from spacesim.embed import offscreen
import jobs

def test_it(monkeypatch):
    monkeypatch.setattr(offscreen, "shots", jobs.{})
    assert_flight("f.toml")
"""
JOBS = """
import os
def crash(*_): os._exit(7)
def fault(*_): raise KeyError("shader")
"""
# For each way of failing: what is added to the test's file, and the words that the page must have.
WAYS = {
    "collection": ("import no_such_renderer", "No module named 'no_such_renderer'"),
    "set-up": (
        "@pytest.fixture\ndef gl(): raise OSError('no context')\ndef test_it(gl): pass",
        "test_a.py::test_it: OSError: no context",
    ),
    "tear-down": (
        "@pytest.fixture\ndef gl(): yield; raise OSError('leak')\ndef test_it(gl): pass",
        "OSError: leak",
    ),
    "before the shot": ("def test_it(): assert_image(1 / 0, 'x')", "ZeroDivisionError"),
    "no picture": ("def test_it(): assert_image([[numpy.nan]], 'x')", "NaN or infinity"),
    "no flight": ("def test_it(): assert_flight('g.toml')", "g.toml: there is no such file"),
    "draw": ("def test_it(): assert_flight('f.toml', draw=lambda s: {}[1])", "KeyError: 1"),
    "renderer raises": (KILLS_THE_RENDERER.format("fault"), "KeyError: 'shader'"),
    "renderer ends": (KILLS_THE_RENDERER.format("crash"), "ended with status 7"),
    "Ctrl-C": ("def test_it(): raise KeyboardInterrupt", "interrupted|crashed while running"),
    "crash": ("def test_it(): os._exit(3)", "has not finished|crashed while running"),
}
QUICK = ("collection", "set-up", "no picture", "crash")


def page():
    """The state of the report, and the text of its errors."""
    text = Path("r.html").read_text(encoding="utf-8")
    errors = re.search(r'<ul class="errors">(.*?)</ul>', text, re.S)[1]
    return re.search(r'<body class="(\w+)"', text)[1], html.unescape(errors)


@pytest.fixture(autouse=True)
def files(elsewhere):
    write("f.toml", FLIGHT)
    write("jobs.py", JOBS)
    write("test_a.py", SOUND)
    write("r.html", '<body class="green"><ul class="errors"></ul>')


@pytest.mark.parametrize(
    ("way", "workers"),
    [
        pytest.param(way, workers, marks=[] if way in QUICK and not workers else pytest.mark.slow)
        for way in WAYS
        for workers in (0, 2)
    ],
)
def test_each_way_of_failing_a_test_is_named_on_a_red_page(way, workers):
    code, words = WAYS[way]
    write("test_a.py", f"{SOUND}\n{code}")
    assert "status 0" not in run_pytest("-n", str(workers), "--spacesim-report=r.html")
    state, errors = page()
    assert state == "red" and re.search(words, errors)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("f.toml", FLIGHT + "hodl = 1", "unknown key 'hodl'"),
        ("conftest.py", "import no_such_renderer", "no_such_renderer"),
        ("pytest.ini", "[pytest]\naddopts = --no-such-option", "has not finished"),
        ("pytest.ini", "[pytest]\naddopts = -k nothing", "found no test"),
    ],
    ids=["flight", "conftest", "option", "no test"],
)
def test_so_is_a_fault_in_another_file(name, text, words):
    write("pytest.ini", "[pytest]\nspacesim_flights = f.toml")
    write(name, text)
    assert "status 0" not in run_pytest("--spacesim-report=r.html")
    state, errors = page()
    assert state == "red" and words in errors


def test_a_run_that_passes_is_green_and_a_shot_that_differs_is_no_error_besides():
    write("test_a.py", SOUND + "@pytest.mark.xfail\ndef test_known(): 1 / 0")
    assert "status 0" in run_pytest("--spacesim-report=r.html") and page() == ("green", "")
    write("test_a.py", SOUND + "def test_new(): assert_image([[0.5]], 'new')")
    write("pytest.ini", "[pytest]\nspacesim_flights = f.toml")
    assert "2 failed" in run_pytest("--spacesim-report=r.html") and page() == ("red", "")


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        (FLIGHT + "hodl = 1", "", "unknown key 'hodl'"),
        (FLIGHT, "--shot b", "unknown shot 'b'"),
        (FLIGHT, "--variant a/b", "plain file name"),
        (FLIGHT, "--update --accept", "not both"),
        (FLIGHT, "missing.toml", "no such file"),
    ],
    ids=["typo", "shot", "variant", "flags", "missing"],
)
def test_check_writes_its_error_over_an_earlier_page(cli, text, flags, words):
    write("f.toml", text)
    assert cli("check", "f.toml", "--report", "r.html", *flags.split())[0] == 2
    state, errors = page()
    assert state == "red" and words in errors


@pytest.mark.parametrize(
    ("error", "words"),
    [(RuntimeError("0x502"), "RuntimeError: 0x502"), (SystemExit(143), "killed")],
)
def test_so_it_does_when_the_renderer_fails_or_a_signal_comes(cli, monkeypatch, error, words):
    def draw_shots(*_):
        raise error

    monkeypatch.setattr(checking, "draw_shots", draw_shots)
    with pytest.raises(RuntimeError) if isinstance(error, Exception) else nullcontext():
        cli("check", "f.toml", "--report", "r.html")
    state, errors = page()
    assert state == "red" and words in errors


def test_a_page_has_its_date_and_time(cli):
    before = datetime.now(UTC).replace(microsecond=0)
    assert cli("check", "f.toml", "--update", "--report", "r.html")[0] == 0
    written = re.search('class="time">(.*?)<', Path("r.html").read_text(encoding="utf-8"))[1]
    assert before <= datetime.strptime(written, "%Y-%m-%d %H:%M:%S UTC%z") <= datetime.now(UTC)
    assert page() == ("green", "")
