"""A model's frames, beside the reference load and beside a bare OpenGL draw of the same model."""

import math
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.report import report
from benchmarks.shapes import ball, cloud
from benchmarks.stage import GL, SIZE, measure, window
from spacesim import perspective
from spacesim.files.flights import open_flight
from spacesim.flight.steps import Step
from spacesim.render.gpu import Mesh, Texture
from spacesim.world.schema import Pose

# From here a ball of radius 1 covers a third of the view.
PIXELS = math.sqrt(SIZE[0] * SIZE[1] / 3 / math.pi)
DISTANCE = 1 / math.sin(math.atan(PIXELS / (SIZE[1] / 2) * math.tan(math.pi / 6)))


class Bare:
    """The same triangles and texture through the fixed pipeline, with one light and no more."""

    STATES = (GL.GL_DEPTH_TEST, GL.GL_CULL_FACE, GL.GL_LIGHTING, GL.GL_LIGHT0, GL.GL_TEXTURE_2D)

    def __init__(self, playable):
        (batch,) = playable.scenes[0].body[0].geometry.batches
        self.mesh, self.count = Mesh(batch.vertices, indices=batch.faces), batch.faces.size
        self.texture = Texture.with_mipmaps("picture", batch.material.texture)

    def frame(self):
        GL.glUseProgram(0)
        GL.glMatrixMode(GL.GL_PROJECTION)
        GL.glLoadMatrixd(perspective(math.pi / 3, SIZE[0] / SIZE[1], 0.1, 10).T.copy())
        GL.glMatrixMode(GL.GL_MODELVIEW)
        GL.glLoadIdentity()
        GL.glTranslated(0, 0, -DISTANCE)
        self.texture.bind()
        self.mesh.bind()
        for state in self.STATES:
            GL.glEnable(state)
        start = time.perf_counter()
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
        self.mesh.draw_indexed(0, self.count)
        window.flip()
        GL.glFinish()
        seconds = time.perf_counter() - start
        for state in self.STATES:
            GL.glDisable(state)
        return seconds


def rolling_before(triangles, seconds, sky=None):
    with tempfile.TemporaryDirectory() as folder:
        ball(triangles, textured=True).export(file := Path(folder, "ball.glb"))
        steps = (Step(hold=("roll_left",), seconds=seconds),)
        return open_flight(
            scene=str(file), start=Pose((0, 0, DISTANCE)), step=steps, sky=sky
        ).playable


for sky, most in (("stars", 1), ("studio", 1.3)):
    frames, load, _ = measure(rolling_before(3000, 8, sky))
    median, what = np.median(frames), f"3,000 triangles, a third of the view, {sky}"
    report(what, median / load, "x load", most, detail=f"{median:.1f} ms")

playable = rolling_before(300_000, 3)
frames, bare, _ = measure(playable, Bare(playable))
median = np.median(frames)
report("300,000 triangles", median / bare, "x bare", 1.3, detail=f"{median:.1f} ms")

with tempfile.TemporaryDirectory() as folder:
    cloud(10_000_000).export(file := Path(folder, "cloud.ply"))
    steps = (Step(hold=("left",), seconds=3), Step(hold=("forward",), seconds=2))
    scan = open_flight(scene=str(file), up="y", sky="studio", mode="orbit", step=steps).playable
frames, load, _ = measure(scan)
detail = f"nine in ten above {1e3 / np.percentile(frames, 90):.0f}; load {load:.1f} ms"
report(
    "a moving cloud of ten million points", 1e3 / frames[30:].mean(), "fps", least=30, detail=detail
)
