"""Our frames beside the reference load. They take turns, so a busy machine slows both alike."""

import json
import os
import subprocess
import sys
import time

import numpy as np
from msgspec.structs import replace

from benchmarks.report import report
from spacesim.desktop.display import open_window
from spacesim.files.keys import read_controls
from spacesim.files.scenarios import load_scenario
from spacesim.flight.plan import Step
from spacesim.hud.overlay import Overlay
from spacesim.world.bodies import Belt
from spacesim.world.schema import Pose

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


def measure(scenario):
    """Milliseconds for each of our frames, the reference's median, and the commonest quality."""
    references = []

    def numbers():
        for number in range(round(scenario.flight.duration * FPS)):
            yield number
            if number % 8 == 0:
                references.append(reference.frame())

    overlay = Overlay(read_controls().keys)
    timings = time_frames(renderer, scenario.player(), numbers(), SIZE, overlay, window.flip)
    quality = timings.qualities.most_common(1)[0][0]
    return np.array(timings.frames[1:]) * 1e3, np.median(references) * 1e3, quality


def with_more_rocks(scenario, times):
    scene = scenario.scenes[0]
    bodies = [replace(b, rocks=b.rocks * times) if isinstance(b, Belt) else b for b in scene.body]
    return scenario._replace(scenes=[replace(scene, body=tuple(bodies))])


def main():
    print(renderer.name)
    tour = load_scenario("tour").scenario
    player = tour.player()
    for seconds in range(round(tour.flight.duration)):  # so that the textures are in the cache
        renderer.image(player.frame_at(seconds), (320, 720))

    frames, load, quality = measure(tour)
    median, worst = np.median(frames), np.percentile(frames, 99)
    report("reference load", load, "ms")
    report("tour, median frame", median / load, "x load", 1.2, detail=f"{median:.1f} ms, {quality}")
    report("tour, 99th percentile", worst / load, "x load", 2.5, detail=f"{worst:.1f} ms")

    crowded, crowded_load, _ = measure(with_more_rocks(tour, 10))
    ratios = (crowded / crowded_load) / (frames / load)
    by_second = np.median(ratios[: len(ratios) // FPS * FPS].reshape(-1, FPS), axis=1)
    detail = f"{by_second.max():.2f} in the worst second"
    report("ten times the rocks", np.median(ratios), "x", 3, detail=detail)

    for name, position in (("classical", (-64, 6, 46)), ("lambda", (64, 8, 44))):
        start = Pose(position, look_at=(position[0], 0, 0))
        steps = (Step(hold=("roll_left",), seconds=4),)
        frames, load, quality = measure(
            load_scenario(scene="fractals", start=start, step=steps).scenario
        )
        rate, detail = 1e3 / np.median(frames), f"{quality}; load {load:.1f} ms"
        report(f"{name} fractal filling the view", rate, "fps", least=20, detail=detail)

    command = [sys.executable, "-m", "spacesim", "bench", "--json"]
    idle = subprocess.check_output(
        command, env={**os.environ, "GALLIUM_NOOP": "1"}, stderr=subprocess.DEVNULL
    )
    report("Python's share of a frame", json.loads(idle)["python_ms_median"], "ms", 2)


main()
