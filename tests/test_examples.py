import ast
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, environment
from numpy.testing import assert_allclose

from spacesim import QuaternionCamera
from spacesim.files.flights import open_flight

EXAMPLES = ROOT / "examples"
ONE_FILE = EXAMPLES / "hofmann_camera.py"


def test_the_one_file_camera_is_ours_over_a_thousand_turns():
    theirs = runpy.run_path(str(ONE_FILE))["Camera"]()
    ours, rng = QuaternionCamera(position=theirs.position), np.random.default_rng(0)
    for row, angle in zip(
        rng.integers(3, size=1000), rng.uniform(-np.pi, np.pi, 1000), strict=True
    ):
        for camera in (ours, theirs):
            camera.turn(row, angle)
        theirs.move(2, -0.1)
        ours.move(forward=0.1)
        assert_allclose(theirs.q, ours.orientation, rtol=0, atol=1e-12)
    assert_allclose(theirs.position, ours.position, rtol=0, atol=1e-12)


def test_it_needs_nothing_of_ours():
    nodes = list(ast.walk(ast.parse(ONE_FILE.read_text())))
    modules = {node.names[0].name for node in nodes if isinstance(node, ast.Import)}
    modules |= {node.module.split(".")[0] for node in nodes if isinstance(node, ast.ImportFrom)}
    assert modules - sys.stdlib_module_names == {"numpy", "pyglet", "OpenGL"}


@pytest.mark.x11
def test_it_draws_its_lattice_where_it_belongs_and_flies_on_opengl_2_1(own_desktop):
    def width():
        return np.ptp(np.nonzero(desktop.screen().any(axis=2))[1]) if desktop.screen().any() else 0

    desktop = own_desktop("1280x720")
    desktop.environment |= {"MESA_GL_VERSION_OVERRIDE": "2.1", "MESA_GLSL_VERSION_OVERRIDE": "120"}
    desktop.start(command=[sys.executable, ONE_FILE])
    desktop.focus("Hofmann.*")
    # Its near face is 8 wide and 10 away.
    desktop.wait_for(lambda: abs(width() - 0.8 * 360 * 3**0.5) < 2, "the lattice")
    desktop.do("keydown s")
    desktop.wait_for(lambda: 0 < width() < 400, "the camera to move back")
    desktop.end("keyup s key Escape")


@pytest.mark.xdist_group("screen")
@pytest.mark.parametrize(
    ("old", "new", "failures"),
    [
        ("", "", 0),
        ("(1.0, 0.55, 0.2)", "(1.0, 0.65, 0.2)", 2),
        ("radians(60)", "radians(61)", 2),
        ("(9, 7, 17)", "(9, 7.2, 17)", 1),
    ],
    ids=["as it is", "colour", "field of view", "position"],
)
def test_the_examples_own_tests_go_red_when_it_is_changed(screen, old, new, failures):
    program = shutil.copytree(EXAMPLES, Path("examples")) / "cubes.py"
    assert old in program.read_text()
    program.write_text(program.read_text().replace(old, new))
    command = [sys.executable, "-m", "pytest", "examples/test_cubes.py"]
    changes = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", **screen}
    output = subprocess.run(
        command, env=environment(**changes), capture_output=True
    ).stdout.decode()
    assert (f"{failures} failed" if failures else "2 passed") in output, output
    assert ("pixels differ" in output) == bool(failures)


@pytest.mark.x11
def test_a_walk_through_the_pygame_room_stays_level_and_replays_to_the_bit(own_desktop):
    desktop = own_desktop("800x450")
    desktop.environment["SDL_VIDEO_X11_WMCLASS"] = "room"  # xdotool cannot read SDL's titles
    desktop.start(EXAMPLES / "room.py", "r.toml", command=[sys.executable])
    desktop.wait_for(lambda: desktop.screen().any(), "the first frame")
    desktop.focus("room", by="class")
    desktop.do("keydown w keydown Left keydown Down keydown q keydown Shift_L sleep 0.5")
    desktop.do("keyup w keyup Left keyup Down keyup q keyup Shift_L key F12 sleep 0.1")
    desktop.do("mousemove 400 200 click 1 sleep 0.3 mousemove_relative 40 20 sleep 0.2 key Escape")
    output = desktop.end()
    assert "boost forward pitch_down roll_left yaw_left" in desktop.holds()
    assert any(step.turn[1] for step in desktop.steps()) and "Added shot-1" in output

    player = open_flight("r.toml").playable.player()
    player.run()
    camera = player.sim.lab.camera
    camera.position = player.sim.ship.motion.position
    assert repr(camera) == output.splitlines()[-1]
    assert camera.position[2] == 1.7 and abs(camera.right[2]) < 1e-9
