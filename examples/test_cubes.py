"""Screenshot tests of cubes.py's own pictures, along a flight that was recorded in its window.

pytest examples/test_cubes.py                      compare with the baselines
pytest examples/test_cubes.py --spacesim-update    write them, and then look at them
"""

from pathlib import Path

import numpy as np
import pyglet
import pytest
from cubes import Cubes, new_camera
from pyglet import gl
from pyglet.image.buffer import Framebuffer, Renderbuffer

from spacesim.testing import assert_flight, compare_images

HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def picture():
    """Gives the cubes as a camera sees them, as an array. The window is never shown."""
    window = pyglet.window.Window(visible=False)
    cubes = Cubes()

    def picture(camera, size):
        color = Renderbuffer(*size, gl.GL_RGBA8)
        depth = Renderbuffer(*size, gl.GL_DEPTH_COMPONENT24)
        framebuffer = Framebuffer()
        framebuffer.attach_renderbuffer(color)
        framebuffer.attach_renderbuffer(depth, attachment=gl.GL_DEPTH_ATTACHMENT)
        framebuffer.bind()
        cubes.draw(camera.view_matrix(), *size)
        pixels = np.empty((size[1], size[0], 4), dtype=np.uint8)
        gl.glReadPixels(0, 0, *size, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, pixels.ctypes.data)
        framebuffer.unbind()
        return pixels[::-1]  # OpenGL gives the bottom row first

    yield picture
    window.close()


def test_the_flight(picture):
    assert_flight(HERE / "cubes.toml", draw=lambda shot: picture(shot.camera, shot.size))


def test_the_program_opens_with_the_flights_first_shot(picture):
    difference = compare_images(
        picture(new_camera(), (640, 360)), HERE / "baselines/cubes/shot-1.png"
    )
    assert difference.matches, str(difference)
