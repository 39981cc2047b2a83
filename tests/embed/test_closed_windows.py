"""Attaching to a window that is gone raises an error that says so."""

import subprocess
import sys

import pytest
from helpers import environment

PROGRAM = """
from spacesim import FlyController, QuaternionCamera
from spacesim.embed import attach
{}
try:
    attach(window, FlyController(QuaternionCamera()), record="r.toml")
except ValueError as error:
    print(error)
"""
OTHER_TOOLKIT = [pytest.mark.x11, pytest.mark.slow, pytest.mark.toolkits]
CLOSINGS = [
    pytest.param("import pyglet; window = pyglet.window.Window(50, 50); window.close()"),
    pytest.param("import pygame; window = pygame.display.set_mode((50, 50)); pygame.quit()"),
    pytest.param("import pygame; window = pygame.Window(); window.destroy()", marks=OTHER_TOOLKIT),
    pytest.param(
        "import shiboken6; from PySide6.QtWidgets import *; application = QApplication([])\n"
        "shiboken6.delete(window := QWidget())",
        marks=OTHER_TOOLKIT,
    ),
    pytest.param(
        "from rendercanvas.glfw import RenderCanvas; window = RenderCanvas(); window.close()",
        marks=OTHER_TOOLKIT,
    ),
]


@pytest.mark.xdist_group("screen")
@pytest.mark.parametrize("closing", CLOSINGS, ids=["pyglet", "display", "Window", "Qt", "canvas"])
def test_the_error_names_the_cause_and_nothing_is_recorded(closing, screen, tmp_path):
    command = [sys.executable, "-c", PROGRAM.format(closing)]
    output = subprocess.check_output(command, env=environment(**screen), text=True)
    assert "the window has been closed" in output and not (tmp_path / "r.toml").exists()
