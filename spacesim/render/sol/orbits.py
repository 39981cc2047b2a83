"""The chart's orbits."""

import math

import numpy as np
from OpenGL import GL

from spacesim.render.bodies.base import RenderState
from spacesim.render.bodies.lines import draw_lines
from spacesim.render.cache import GpuCache
from spacesim.render.gpu import Mesh
from spacesim.rotation.vectors import Vector
from spacesim.sol import ephemeris
from spacesim.sol.system import Globe
from spacesim.world.mesh import ribbons

PLANETS_COLOR, MOONS_COLOR = (0.4, 0.62, 1.0, 0.6), (0.5, 0.85, 0.75, 0.6)
LEAST_PIXELS = 4  # of an orbit's radius


class OrbitDrawing:
    """One body's ellipse. Its vertices count from the body, so it is exact where that is near."""

    def __init__(self) -> None:
        blank = np.zeros((ephemeris.ORBIT_POINTS - 1, 3))
        self._mesh = Mesh(ribbons(blank, blank), GL.GL_QUADS, usage=GL.GL_STREAM_DRAW)
        self._date: float | None = None  # of what the mesh holds

    def draw(self, gpu: GpuCache, state: RenderState, globe: Globe, parent: Vector) -> None:
        reach = 1.7 * math.dist(globe.position, parent)  # enough for Pluto's, the least round
        if state.camera.radius_in_pixels(parent, reach) < 1.7 * LEAST_PIXELS * state.samples:
            return
        if self._date != globe.date:
            self._date, points = globe.date, ephemeris.orbit(globe.name, globe.date)
            color = PLANETS_COLOR if globe.facts.parent == "Sun" else MOONS_COLOR
            self._mesh.overwrite(ribbons(points[:-1], points[1:], color).tobytes())
        draw_lines(gpu, state, self._mesh, globe.position, 1.0, fade=globe.radius)

    def dispose(self) -> None:
        self._mesh.dispose()
