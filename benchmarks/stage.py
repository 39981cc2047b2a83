"""A window, our renderer and the reference load. They take turns, so a busy machine slows both."""

import time

import numpy as np

from spacesim.desktop.display import open_window
from spacesim.editions import LATEST
from spacesim.files.keys import read_controls
from spacesim.hud.overlay import Overlay

SIZE = (1280, 720)
window = open_window(SIZE, vsync=False)

from OpenGL import GL  # noqa: E402

from spacesim.app.bench import FPS, time_frames  # noqa: E402
from spacesim.render.renderer import Renderer  # noqa: E402


class Reference:
    """9,000 two-pixel points and 20,000 small unlit triangles, in two draw calls."""

    def __init__(self):
        rng = np.random.default_rng(0)
        triangles = rng.uniform(-1, 1, (20_000, 1, 3)) + rng.normal(0, 0.005, (20_000, 3, 3))
        points = np.vstack([rng.uniform(-1, 1, (9000, 3)), triangles.reshape(-1, 3)])
        self.buffer = GL.glGenBuffers(1)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self.buffer)
        GL.glBufferData(GL.GL_ARRAY_BUFFER, points.astype(np.float32), GL.GL_STATIC_DRAW)

    def frame(self):
        GL.glUseProgram(0)
        for mode in (GL.GL_PROJECTION, GL.GL_MODELVIEW):
            GL.glMatrixMode(mode)
            GL.glLoadIdentity()
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self.buffer)
        GL.glInterleavedArrays(GL.GL_V3F, 0, None)
        GL.glColor3f(1, 1, 1)
        GL.glPointSize(2)
        GL.glEnable(GL.GL_POINT_SPRITE)  # whatever our last frame left
        GL.glEnable(GL.GL_DEPTH_TEST)
        start = time.perf_counter()
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
        GL.glDrawArrays(GL.GL_POINTS, 0, 9000)
        GL.glDrawArrays(GL.GL_TRIANGLES, 9000, 60_000)
        window.flip()
        GL.glFinish()
        seconds = time.perf_counter() - start
        GL.glDisable(GL.GL_DEPTH_TEST)
        return seconds


renderer, reference = Renderer(), Reference()


def measure(playable, reference=reference):
    """Milliseconds for each of our frames, the reference's median, and the commonest quality."""
    references = []

    def numbers():
        for number in range(round(playable.flight.duration * FPS)):
            yield number
            if number % 8 == 0:
                references.append(reference.frame())

    overlay = Overlay(read_controls().keys)
    player = playable.player(LATEST.look)  # as in the window
    timings = time_frames(renderer, player, numbers(), SIZE, overlay, window.flip)
    quality = timings.qualities.most_common(1)[0][0]
    return np.array(timings.frames[1:]) * 1e3, np.median(references) * 1e3, quality
