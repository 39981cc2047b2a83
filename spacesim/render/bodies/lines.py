"""What is drawn in lines: the grids, a route, and the dust that streams by."""

import numpy as np
from OpenGL import GL

from spacesim.render.bodies.base import Drawing, RenderState, see_through
from spacesim.render.cache import GpuCache
from spacesim.render.gpu import Mesh
from spacesim.rotation.formulas import quaternion_matrix
from spacesim.rotation.keyframes import Keyframes
from spacesim.rotation.vectors import ZERO, AnyArray, Vector, length, scale
from spacesim.world.arrays import generator
from spacesim.world.bodies import Grid
from spacesim.world.generated import sky
from spacesim.world.mesh import lathe, ribbons

ROUTE_COLOR = (1.0, 0.78, 0.3, 0.85)
ROUTE_POINTS = 3000
MOST_WAYPOINTS_SHOWN, MOST_POSES_SHOWN = 200, 24  # of a tour, and of any other path
MOTES = 700


def line_width(state: RenderState) -> float:
    return max(state.samples, 1.3 * state.zoom)


def draw_lines(
    gpu: GpuCache, state: RenderState, mesh: Mesh, at: Vector, size: float, fade: float
) -> None:
    lens, program = state.lens, gpu.program("line", "line")
    program.use(
        size=size, eye=lens.look(at), fade=fade, viewport=lens.viewport, width=line_width(state)
    )
    with see_through():
        mesh.draw()


def _disc() -> AnyArray:
    return lathe([(1.0, 0, 1), (0.0, 0, 1)], 16, 1)


class GridDrawing(Drawing[Grid]):
    """A disc, on which the shader draws the lines."""

    def draw_unsorted(self, state: RenderState) -> None:
        body = self.body
        eye = state.lens.look(body.position, body.axes())
        program = self.gpu.program("place", "grid")
        program.use(size=body.radius, spacing=body.spacing, eye=eye, width=line_width(state))
        with see_through():
            self.gpu.mesh(_disc).draw()


def _sky_grid() -> Mesh:
    return Mesh(sky.grid(), GL.GL_QUADS)


def draw_sky_grid(gpu: GpuCache, state: RenderState) -> None:
    """Before any body and with no depth test, so that it lies behind them all."""
    GL.glEnable(GL.GL_BLEND)
    draw_lines(gpu, state, gpu.shared(_sky_grid), state.lens.position, 1.0, fade=0.1)
    GL.glDisable(GL.GL_BLEND)


def _pyramid() -> AnyArray:
    """The two ends of each edge of a camera's symbol, with a peak that shows which way is up."""
    a, b, c, d = (0.7, 0.4, -1.0), (-0.7, 0.4, -1.0), (-0.7, -0.4, -1.0), (0.7, -0.4, -1.0)
    peak = (0.0, 0.7, -1.0)
    sides = [(ZERO, a), (ZERO, b), (ZERO, c), (ZERO, d)]
    return np.reshape([*sides, (a, b), (b, c), (c, d), (d, a), (a, peak), (peak, b)], (-1, 3))


class RouteDrawing:
    """A route's line, and a small pyramid for the view from each waypoint."""

    def __init__(self, route: Keyframes, cruise: float) -> None:
        self.route = route
        self._origin: Vector = tuple(route.positions[0].tolist())
        self._size = 0.15 * cruise
        count = min(ROUTE_POINTS, 40 * len(route.times))
        keys = np.arange(len(route.times))
        at = np.interp(np.linspace(0, keys[-1], count), keys, route.times - route.times[0])
        parts = [np.repeat(route.sample(at)[0], 2, axis=0)[1:-1]]
        if len(keys) <= (MOST_WAYPOINTS_SHOWN if route.rest else MOST_POSES_SHOWN):
            axes: AnyArray = np.transpose(quaternion_matrix(tuple(route.orientations.T)), (2, 0, 1))
            parts.append((route.positions[:, None] + self._size * _pyramid() @ axes).reshape(-1, 3))
        ends = np.vstack(parts) - self._origin
        self.mesh = Mesh(ribbons(ends[::2], ends[1::2], ROUTE_COLOR), GL.GL_QUADS)

    def draw(self, gpu: GpuCache, state: RenderState) -> None:
        draw_lines(gpu, state, self.mesh, self._origin, 1.0, fade=3.5 * self._size)


class Dust:
    """Shows speed where nothing else is near. At rest it is not seen."""

    def __init__(self) -> None:
        motes = generator(9).uniform(0, 1, (MOTES, 3))
        self._mesh = Mesh(ribbons(motes, motes), GL.GL_QUADS)

    def draw(self, gpu: GpuCache, state: RenderState) -> None:
        frame, lens = state.frame, state.lens
        pace = length(frame.velocity) / frame.cruise
        if pace < 0.02:
            return
        box = 3 * frame.cruise
        lens.look(lens.position)
        gpu.program("dust", "line").use(
            size=box,
            shift=tuple(part / box % 1 for part in lens.position),
            streak=scale(frame.velocity, min(0.05, 0.3 / pace) / box),
            strength=min(0.9, 0.8 * pace),
            eye=ZERO,
            fade=0.04 * box,
            viewport=lens.viewport,
            width=line_width(state),
        )
        with see_through():
            self._mesh.draw()
