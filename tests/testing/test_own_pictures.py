"""Screenshot tests of somebody else's renderer."""

import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import PLUGIN, environment, write
from numpy.testing import assert_allclose
from PIL import Image

from spacesim.testing import assert_flight, check_flights, compare_images, render_shots

FLIGHT = """scene = "empty"
fov = 90
size = [40, 30]
[[step]]
shot = "a"
[[step]]
position = [1, 2, 3]
turn = [0, 90, 0]
seconds = 0.5
shot = "b"
"""


@pytest.fixture(autouse=True)
def flight(elsewhere):
    write("f.toml", FLIGHT)


def filled(value, dtype=np.uint8):
    return np.full((30, 40, *np.shape(value)), value, dtype)


def test_draw_is_told_the_shot_and_may_reuse_its_buffer():
    shots, buffer = [], filled((0, 0, 0))

    def draw(shot):
        shots.append(shot)
        buffer[0] = 100 * len(shots)
        return buffer

    images = render_shots("f.toml", draw=draw)
    assert [
        (image.getpixel((0, 0))[0], image.getpixel((0, 29))[0]) for image in images.values()
    ] == [(100, 0), (200, 0)]
    assert [(s.name, s.size, s.fov, s.seconds) for s in shots] == [
        ("a", (40, 30), math.pi / 2, 0),
        ("b", (40, 30), math.pi / 2, 0.5),
    ]
    assert_allclose(shots[0].camera.view_matrix(), np.eye(4))
    assert_allclose(shots[1].camera.view_matrix() @ (0, 2, 3, 1), (0, 0, -1, 1), atol=1e-5)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (filled((9, 9, 9, 255)), filled((9, 9, 9, 0))),
        (filled(1000, np.uint16), filled(60000, np.uint16)),
        (filled((0.1, 0.2, 0.3), np.float32), filled((0.1, 0.2, 0.4), np.float32)),
        (Image.new("RGBA", (9, 9), (0, 0, 0, 255)), Image.new("RGBA", (9, 9), (0, 0, 0, 0))),
        (Image.new("I;16", (9, 9), 1000), Image.new("I;16", (9, 9), 60000)),
        (Image.new("I", (9, 9), 1000), Image.new("I", (9, 9), 60000)),
        (Image.new("F", (9, 9), 0.1), Image.new("F", (9, 9), 0.9)),
        (Image.new("LA", (9, 9), (0, 255)), Image.new("LA", (9, 9), (0, 100))),
    ],
)
def test_arrays_alpha_and_sixteen_bits_count_for_what_they_are(right, wrong):
    assert compare_images(right, right).matches and not compare_images(right, wrong).matches
    assert_flight("f.toml", update=True, draw=lambda _: right)
    assert_flight("f.toml", draw=lambda _: right)
    assert not any(outcome.passed for outcome in check_flights(["f.toml"], draw=lambda _: wrong))


def test_the_same_picture_matches_in_any_form():
    Image.fromarray(filled(51 * 257, np.uint16)).save("deep.png")
    forms = [filled(51), filled((51, 51, 51, 255)), filled(0.2, float), filled(51, int), "deep.png"]
    assert [compare_images(form, filled((51,) * 3)).mean < 1e-4 for form in forms] == [True] * 5
    assert compare_images(filled((255, 0, 0, 0)), filled((0, 255, 0, 0))).matches, "both unseen"


@pytest.mark.parametrize(
    "picture",
    [None, filled(math.nan, float), filled(200, float), filled(300, int), np.zeros((3, 9, 9))],
)
def test_what_is_no_picture_is_refused_and_not_stored(picture):
    with pytest.raises((TypeError, ValueError)):
        assert_flight("f.toml", update=True, draw=lambda _: picture)
    assert not Path("baselines").exists()


def test_a_patch_or_a_faint_change_can_be_allowed():
    black, patched = np.zeros((2, 100, 100), np.uint8)
    patched[40:49, 40:49] = 255
    assert not compare_images(patched, black).matches
    assert compare_images(patched, black, tolerance=0.05).matches
    assert not compare_images(black + 3, black, tolerance=0.05).matches
    assert compare_images(black + 3, black, mean_tolerance=3).matches
    assert_flight("f.toml", update=True, draw=lambda _: black)
    assert_flight("f.toml", draw=lambda _: patched, tolerance=0.05)
    assert_flight("f.toml", draw=lambda _: black + 3, mean_tolerance=3)


def test_a_pixel_differs_from_thirteen_levels_on():
    assert [compare_images(filled(level), filled(0)).pixels for level in (12, 13)] == [0, 1200]


def test_pytest_rewrites_baselines_only_when_asked_and_needs_no_opengl_for_that():
    write(
        "test_mine.py",
        """import sys, numpy
from spacesim.embed import render_process
from spacesim.testing import assert_flight
def test_it():
    assert_flight("f.toml", draw=lambda shot: numpy.ones((3, 4)))
    assert "OpenGL" not in sys.modules and render_process._process is None
""",
    )

    def status(*flags):
        command = [sys.executable, "-m", "pytest", "-p", PLUGIN, "test_mine.py", *flags]
        changes = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
        return subprocess.run(command, env=environment(**changes), capture_output=True).returncode

    assert [status(), status("--spacesim-update"), status()] == [1, 0, 0]


def test_the_plugin_imports_no_library_that_pytest_has_not():
    code = f"import sys, pytest; old = {{*sys.modules}}; import {PLUGIN}"
    code += "; print(*sys.modules.keys() - old)"
    output = subprocess.check_output([sys.executable, "-c", code], env=environment(), text=True)
    assert {name.partition(".")[0] for name in output.split()} == {"spacesim"}
    assert len(output.split()) <= 7


def test_ignore_leaves_out_exactly_its_rectangle():
    plain, clock = np.zeros((2, 40, 60))
    clock[5:10, 20:50] = 1
    assert compare_images(clock, plain, 0, 0, ignore=[(20, 5, 30, 5)]).matches
    assert not compare_images(clock, plain, ignore=[(21, 5, 99, 5)]).matches
    assert compare_images(plain + 0.02, plain, ignore=[(0, 0, 60, 30)]).mean == pytest.approx(5.1)
    for bad in ([20, 5, 30, 5], [(-1, 0, 5, 5)], [(0.5, 0, 5, 5)], [(0, 0, 5)]):
        with pytest.raises(ValueError, match="x, y, width, height"):
            compare_images(clock, plain, ignore=bad)


def test_writing_a_baseline_with_alpha_0_says_how_to_drop_it(caplog, monkeypatch):
    monkeypatch.setattr("spacesim.testing.pytest_plugin.run.runs", [])  # as in a plain script
    navy = np.tile(np.uint8([0, 0, 128, 0]), (9, 9, 1))
    assert_flight("f.toml", update=True, draw=lambda shot: navy[..., :3])
    assert not caplog.text
    assert_flight("f.toml", update=True, draw=lambda shot: navy)
    assert "100.0% of it has alpha 0" in caplog.text and "array[..., :3]" in caplog.text


def test_a_faint_change_is_averaged_over_what_is_not_ignored():
    black, large_mask = np.zeros((100, 100), np.uint8), [(0, 0, 100, 90)]
    assert not compare_images(black + 2, black, ignore=large_mask).matches
    assert compare_images(black + 1, black, ignore=large_mask).matches


@pytest.mark.parametrize(
    ("value", "words"),
    [(1.9, "from 0.50 to 1.90"), (-0.2, "from -0.20 to 0.50"), (1.001, ""), (-0.001, "")],
)
def test_a_value_that_is_clipped_by_more_than_rounding_gives_a_warning(
    caplog, monkeypatch, value, words
):
    monkeypatch.setattr("spacesim.testing.pytest_plugin.run.runs", [])
    picture = filled((0.5, 0.5, 0.5), float)
    picture[3, :7, 1] = value
    assert_flight("f.toml", update=True, draw=lambda shot: picture)
    assert words in caplog.text and ("clipped, in 7 pixels" in caplog.text) == bool(words)
    assert "Clipped" not in Image.open("baselines/f/a.png").info
