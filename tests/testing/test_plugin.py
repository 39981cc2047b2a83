"""pytest's options, each in a run of its own."""

import html
import re
import shlex
from pathlib import Path

import pytest
from helpers import MARKER_SCENE, run_pytest, write

FLIGHT = 'scene = "empty"\nsize = [40, 30]\n[[step]]\nshot = "a"\n[[step]]\nshot = "b"\n'
THEMES = """
import os, numpy, pytest
from spacesim.testing import assert_flight

@pytest.mark.parametrize("theme", ["light", "dark mode"])
def test_it(theme):
    grey = len(theme) / 10 - float(os.environ.get("FADE", 0))
    assert_flight("f.toml", draw=lambda shot: numpy.full((30, 40), grey), variant={})
"""


def baselines():
    return {path.as_posix(): path.read_bytes() for path in Path().rglob("[a-z].png")}


@pytest.mark.parametrize(
    "flags", [pytest.param("--spacesim-update -n 2", marks=pytest.mark.slow), "--spacesim-accept"]
)
def test_two_tests_cannot_write_different_pictures_into_one_baseline(flags):
    write("far/f.toml", FLIGHT)  # and so not in the current folder
    write("far/test_themes.py", THEMES.format(None))
    output = run_pytest(*flags.split())
    assert " failed" in output and 'variant="dark"' in output


@pytest.mark.slow
def test_variants_go_from_red_to_green_by_the_command_in_the_report_under_xdist():
    write("far/f.toml", FLIGHT)
    write("far/test_themes.py", THEMES.format("theme"))
    write("far/baselines/f@light/z.png", "of a shot that is gone")
    assert "2 passed" in run_pytest("--spacesim-update", "-W", "error")
    before = baselines()
    output = run_pytest("-n", "2", "--spacesim-report", "out/r.html", FADE="0.2")
    assert "2 failed" in output and "z.png: f.toml has no such shot" in output

    page = Path("out/r.html").read_text(encoding="utf-8")
    commands = sorted(map(html.unescape, re.findall("<code>.* -m (pytest.*)</code>", page)))
    assert len(commands) == 4 and "has no such shot" in page
    assert "1 passed" in run_pytest(*shlex.split(commands[0])[1:], FADE="0.2")
    changed = [name for name, data in baselines().items() if data != before[name]]
    assert changed == ["far/baselines/f@dark mode/a.png"]


COUNTING = """
from pathlib import Path
from spacesim.testing import checking
import numpy

real = checking.draw_shots

def draw_shots(playable, *_):
    with Path("played").open("a") as file:
        file.write("once ")
    return real(playable, lambda shot: numpy.ones((3, 4)))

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


@pytest.fixture
def themes():
    """Two tests that draw one flight differently. The second has written the baselines."""
    write("f.toml", FLIGHT)
    write("test_themes.py", THEMES.format(None))
    assert "1 passed" in run_pytest("-k", "dark", "--spacesim-accept")
    return baselines()


@pytest.mark.parametrize(
    "selection",
    [
        "--spacesim-accept test_themes.py::test_it[light]",
        pytest.param("--spacesim-update -k light", marks=pytest.mark.slow),
        "--spacesim-update",
        pytest.param("--spacesim-accept -n 2", marks=pytest.mark.slow),
    ],
)
def test_no_test_replaces_what_another_draws_differently(themes, selection):
    output = run_pytest(*selection.split(), "--spacesim-report=r.html")
    assert 'variant="dark"' in output and "status 1" in output
    assert baselines() == themes and "no baseline was written" in output
    assert not re.search(r"\d written", Path("r.html").read_text(encoding="utf-8"))


@pytest.mark.slow
def test_a_test_that_was_renamed_renews_its_baselines(themes):
    write("test_themes.py", THEMES.format(None).replace("test_it", "test_that"))
    assert "status 0" in run_pytest("-k", "light", "--spacesim-accept")
    assert baselines() != themes


@pytest.mark.slow
def test_two_tests_that_draw_alike_renew_their_baselines_together(themes):
    write("test_themes.py", THEMES.format(None).replace("len(theme)", "2"))
    assert "2 passed" in run_pytest("--spacesim-accept")
    assert baselines() != themes


@pytest.mark.slow
def test_a_collected_flight_does_not_replace_a_users_baselines(themes):
    write("pytest.ini", "[pytest]\nspacesim_flights = f.toml")
    output = run_pytest("f.toml", "--spacesim-update")
    assert "`draw` function in test_themes.py::test_it[dark mode] drew" in output
    assert "status 1" in output and baselines() == themes


@pytest.mark.parametrize("workers", ["0", pytest.param("2", marks=pytest.mark.slow)])
def test_a_shot_that_no_flight_has_is_an_error(workers):
    write("f.toml", FLIGHT.replace('"b"', '"door"'))
    write("test_themes.py", THEMES.format("theme"))
    output = run_pytest("-n", workers, "--spacesim-shot=dor")
    assert "unknown shot 'dor'; did you mean 'door'?" in output and "status 4" in output
    assert "status 0" in run_pytest("-n", workers, "--spacesim-shot=door", "--spacesim-accept")


def test_a_flight_without_the_named_shot_is_skipped_and_does_not_pass():
    write("f.toml", FLIGHT.replace('"b"', '"door"'))
    write("g.toml", FLIGHT)
    test = "def test_{0}(): assert_flight('{0}.toml')\n"
    imports = "from spacesim.testing import assert_flight\n"
    write("test_flights.py", imports + test.format("f") + test.format("g"))
    assert "1 passed, 1 skipped" in run_pytest("--spacesim-shot=door", "--spacesim-accept")


def test_globs_that_match_no_flight_at_all_are_an_error():
    write("pytest.ini", "[pytest]\nspacesim_flights = moved/*.toml")
    write("test_other.py", "def test_it(): pass")
    output = run_pytest()
    assert "1 passed" in output and "no flight was checked" in output and "status 4" in output


@pytest.mark.slow
@pytest.mark.parametrize("workers", ["0", "2"])
def test_a_whole_run_names_a_variant_that_no_test_uses(workers):
    write("f.toml", FLIGHT)
    write("test_themes.py", THEMES.format("theme"))
    old = write("baselines/f@sepia/a.png", "of a test that is gone")
    output = run_pytest("-n", workers, "--spacesim-update")
    assert re.findall(r"f@(.*): no test used", output) == ["sepia"] and old.exists()
    assert "no test used" not in run_pytest("-k", "light")


def test_the_report_has_the_shots_before_an_error_and_the_error():
    write("f.toml", FLIGHT)
    write("test_themes.py", THEMES.format("theme").replace("grey)", '{"a": grey}[shot.name])'))
    run_pytest("-k", "light", "--spacesim-report", "r.html")
    page = html.unescape(Path("r.html").read_text(encoding="utf-8"))
    assert "1 error, 1 failed" in page and "f@light/a" in page
    assert "test_themes.py::test_it[light]: KeyError: 'b'" in page
    assert "spacesim play" not in page, "there is nothing to visit in the empty scene"


def test_an_old_pytest_runs_its_suite_and_refuses_only_our_options():
    """.ci/run also tries the real pytest 6.2 and 7.1."""
    write("conftest.py", "import pytest\npytest.version_tuple = 7, 1")
    write("test_other.py", "def test_it(): pass")
    assert "status 0" in run_pytest()
    assert "--spacesim-update needs pytest 7.2 or later" in run_pytest("--spacesim-update")


PICTURES = """
import os, numpy
from spacesim.testing import assert_image

def test_doors():
    assert_image(numpy.zeros((30, 40)), "a")
    grey, name = float(os.environ.get("GREY", 0.5)), os.environ.get("SHOT", "b")
    assert_image(numpy.full((30, 40), grey), name)
"""


def test_a_picture_with_no_flight_goes_from_red_to_green_by_the_command_in_the_report():
    write("far/test_house.py", PICTURES)
    assert "status 0" in run_pytest("--spacesim-update")
    before = baselines()
    assert sorted(before) == [f"far/baselines/test_house/{name}.png" for name in "ab"]
    output = run_pytest("--spacesim-report", "r.html", GREY="0.9")
    assert "FAILED test_house/b: 1,200 pixels differ" in output
    page = html.unescape(Path("r.html").read_text(encoding="utf-8"))
    assert "spacesim play" not in page and "camera" not in page.casefold()
    command = re.search(r"pytest ([^<]*--spacesim-accept[^<]*)", page)[1]
    assert "1 passed" in run_pytest(*shlex.split(command), GREY="0.9")
    assert [name[-5:] for name, data in baselines().items() if data != before[name]] == ["b.png"]
    assert "b.png: no test used this baseline" in run_pytest("--spacesim-accept", SHOT="c")


def accept_commands():
    """The arguments of each command in the report that accepts a picture."""
    page = Path("r.html").read_text(encoding="utf-8")
    lines = map(html.unescape, re.findall("<code>.* -m pytest (.*)</code>", page))
    return list(map(shlex.split, lines))


def changed_since(before):
    return [name for name, data in baselines().items() if data != before[name]]


SEVERAL = """
import os, numpy, pytest
from spacesim.testing import assert_flight, assert_image, check_flights

def picture(*_):
    return numpy.full((30, 40), float(os.environ.get("GREY", 0.5)))

"""


@pytest.mark.parametrize(
    ("calls", "first", "second"),
    [
        (
            "for name in 'light', 'dark': assert_image(picture(), 'a', variant=name)",
            "baselines/test_it@light/a.png",
            "baselines/test_it@dark/a.png",
        ),
        pytest.param(
            "for name in 'x', 'y': assert_image(picture(), 'a', name)",
            "x/test_it/a.png",
            "y/test_it/a.png",
            marks=pytest.mark.slow,
        ),
        pytest.param(
            "for name in 'f.toml', 'g.toml': assert_flight(name, draw=picture)",
            "baselines/f/a.png",
            "baselines/g/a.png",
            marks=pytest.mark.slow,
        ),
        pytest.param(
            "assert all(one.passed for one in check_flights(['f.toml', 'g.toml'], draw=picture))",
            "baselines/f/a.png",
            "baselines/g/a.png",
            marks=pytest.mark.slow,
        ),
    ],
    ids=["variants", "folders", "flights", "flights in one call"],
)
def test_a_command_changes_only_the_baseline_that_it_stands_under(calls, first, second):
    for name in "fg":
        write(f"{name}.toml", FLIGHT.removesuffix('[[step]]\nshot = "b"\n'))
    write("test_it.py", f"{SEVERAL}def test_it():\n    {calls}")
    assert "wrote 2 baselines, without comparing" in run_pytest("--spacesim-update")
    for expected in (first, second):
        before = baselines()
        assert "1 failed" in run_pytest("--spacesim-report=r.html", GREY="0.9")
        output = run_pytest(*accept_commands()[0], GREY="0.9")
        assert "wrote 1 baseline. " in output and "status 0" in output
        assert changed_since(before) == [expected]


@pytest.mark.parametrize(
    "tests",
    [
        "@pytest.mark.parametrize('n', [1, 2])\ndef test_it(n): assert_image(picture(), 'a')",
        pytest.param(
            "\n".join(f"def test_{n}(): assert_image(picture(), 'a')" for n in (1, 2)),
            marks=pytest.mark.slow,
        ),
    ],
    ids=["parameters", "functions"],
)
def test_the_command_works_for_a_baseline_that_two_tests_share(tests):
    write("test_it.py", SEVERAL + tests)
    assert "wrote 1 baseline" in run_pytest("--spacesim-update")
    assert "2 failed" in run_pytest("--spacesim-report=r.html", GREY="0.9")
    output = run_pytest(*accept_commands()[0], GREY="0.9")
    assert "2 passed" in output and "wrote 1 baseline. " in output
    assert "2 passed" in run_pytest(GREY="0.9")


def test_a_baseline_that_no_test_has_is_an_error():
    write("test_house.py", PICTURES)
    output = run_pytest("--spacesim-shot=baselines/test_house@dark/a.png", "--spacesim-accept")
    assert "no test in this run has the baseline" in output and "status 4" in output
    assert "no baseline was written" in output and not baselines()


@pytest.mark.parametrize("workers", ["0", pytest.param("2", marks=pytest.mark.slow)])
def test_the_summary_and_the_report_say_that_values_were_clipped(workers):
    write("test_house.py", PICTURES)
    assert "were clipped" in run_pytest("--spacesim-update", GREY="-0.2")
    output = run_pytest("-n", workers, "-W", "error", "--spacesim-report=r.html", GREY="-0.9")
    assert "status 0" in output
    for text in (output, Path("r.html").read_text(encoding="utf-8")):
        assert "b.png: the picture has values from -0.90" in text and text.count("clipped") == 1
