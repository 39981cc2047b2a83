"""Tutorial 2, from an empty folder, with its windows on a virtual screen."""

import runpy
import sys
from pathlib import Path

import numpy as np
import pytest
from following import follow, run
from helpers import ROOT
from pages import blocks, page, shows_picture
from PIL import Image

NAME = "tutorials/build-the-camera"
# Each program's picture, and the key that the reader holds before it is taken.
WINDOWS = {
    "hofmann_camera.py": ("camera-lattice", None),
    "rotate_first.py": ("camera-rotate-first", "Left"),
    "world_axes.py": ("camera-world-axes", "Up"),
    "no_normalise.py": ("camera-no-normalise", None),
    "matrix_camera.py": ("camera-matrix", None),
}


def lines_of(text):
    return [line for line in text.splitlines() if line]


def test_its_parts_add_up_to_the_example():
    parts = [block.text for block in blocks(page(NAME)) if "`hofmann_camera.py`" in block.lead]
    example = (ROOT / "examples" / "hofmann_camera.py").read_text(encoding="utf-8")
    assert lines_of("".join(parts)) == lines_of(example)


def outline(screen):
    """The middle and the size of what is drawn, in pixels."""
    rows, columns = np.nonzero(screen.any(axis=2))
    low, high = np.array([columns.min(), rows.min()]), np.array([columns.max(), rows.max()])
    return (low + high) / 2, high - low


def look(desktop, program):
    """Run a program, hold its key, and return the outline of its lattice and what it printed."""
    picture, key = WINDOWS[program]
    desktop.start(program, command=[sys.executable, "-u"])
    desktop.focus("Hofmann.*")
    desktop.wait_for(lambda: desktop.screen().any(), "the lattice")
    if key:
        first = desktop.screen()
        desktop.do(f"keydown {key}")
        desktop.wait_for(lambda: (desktop.screen() != first).any(), "the turn")
        desktop.do(f"sleep 0.2 keyup {key} sleep 0.1")
    screen = desktop.screen()
    shows_picture(page(NAME), picture, lambda: Image.fromarray(screen))
    return outline(screen), desktop.end()


@pytest.mark.slow
@pytest.mark.x11
def test_a_reader_who_follows_it_sees_what_it_says(own_desktop):
    desktop, seen = own_desktop("1280x720"), {}
    desktop.environment.pop("PYTHONSAFEPATH", None)

    def on_command(line):
        program = line.split()[-1]
        if program not in WINDOWS:
            return run(line).stdout
        seen[program], output = look(desktop, program)
        desktop.wait_for(lambda: not desktop.screen().any(), "the window to go")
        return output

    follow(NAME, on_command)
    assert list(seen) == list(WINDOWS)
    near_face = 0.8 * 360 * 3**0.5  # it is 8 wide and 10 away, and the view is 60° high
    assert seen["hofmann_camera.py"][1] == pytest.approx([near_face, near_face], abs=2)
    # A camera that turned in place, or lifted its nose, would lose the lattice from the middle.
    assert seen["rotate_first.py"][0] == pytest.approx([640, 360], abs=50)
    assert seen["world_axes.py"][0] == pytest.approx([640, 360], abs=2)


def test_the_answers_to_its_first_two_exercises_are_those_of_the_guide():
    camera_class = runpy.run_path(str(Path(ROOT, "examples", "hofmann_camera.py")))["Camera"]
    for turns, q in (
        ([(0, 90), (1, 90)], (0.5, -0.5, -0.5, -0.5)),
        ([(1, 90), (0, 90)], (0.5, -0.5, -0.5, 0.5)),
        ([(2, 360)], (-1, 0, 0, 0)),
    ):
        camera = camera_class()
        for row, degrees in turns:
            camera.turn(row, np.radians(degrees))
        assert camera.q == pytest.approx(q, abs=1e-12)
    assert "(½, -½, -½, -½)" in page("camera") and "(½, -½, -½, ½)" in page("camera")
