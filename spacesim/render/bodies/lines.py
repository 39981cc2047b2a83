"""What is drawn in lines: the grids, a trajectory, and the dust that streams by."""

import numpy as np
from OpenGL import GL

from spacesim.render.bodies.base import Drawing, RenderState, double_sided_without_depth
from spacesim.render.cache import GpuCache
from spacesim.render.gpu import Mesh
from spacesim.rotation.formulas import quaternion_matrix
from spacesim.rotation.keyframes import Keyframes
from spacesim.rotation.vectors import ZERO, AnyArray, Vector, length, scale
from spacesim.world.arrays import seeded_random
from spacesim.world.bodies import Grid
from spacesim.world.generated import sky
from spacesim.world.mesh import lathe, ribbons

TRAJECTORY_COLOR = (1.0, 0.78, 0.3, 0.85)
TRAJECTORY_POINTS = 3000
MOST_WAYPOINTS_SHOWN, MOST_POSES_SHOWN = 200, 24  # of a tour, and of any other path
MOTES = 700


def line_width(state: RenderState) -> float:
    return max(state.samples, 1.3 * state.zoom)


def draw_lines(
    gpu: GpuCache, state: RenderState, mesh: Mesh, at: Vector, size: float, fade: float
) -> None:
    """Draw a mesh of ribbons, `size` large about `at`. They fade within `fade` of the eye."""
    camera, program = state.camera, gpu.program("line", "line")
    program.use(
        size=size,
        eye=camera.load_modelview(at),
        fade=fade,
        viewport=camera.viewport,
        width=line_width(state),
    )
    with double_sided_without_depth():
        mesh.draw()


def _disc() -> AnyArray:
    return lathe([(1.0, 0, 1), (0.0, 0, 1)], 16, 1)


class GridDrawing(Drawing[Grid]):
    """Draws a grid as a disc, on which the shader puts the lines."""

    def draw_unsorted(self, state: RenderState) -> None:
        body = self.body
        eye = state.camera.load_modelview(body.position, body.axes())
        program = self.gpu.program("place", "grid")
        program.use(size=body.radius, spacing=body.spacing, eye=eye, width=line_width(state))
        with double_sided_without_depth():
            self.gpu.mesh(_disc).draw()


def _sky_grid() -> Mesh:
    return Mesh(sky.grid(), GL.GL_QUADS)


def draw_sky_grid(gpu: GpuCache, state: RenderState) -> None:
    """Draw the sky's grid. It comes before any body, with no depth test, to lie behind all."""
    GL.glEnable(GL.GL_BLEND)
    draw_lines(gpu, state, gpu.shared(_sky_grid), state.camera.position, 1.0, fade=0.1)
    GL.glDisable(GL.GL_BLEND)


def _pyramid() -> AnyArray:
    """Return the ends of each edge of a camera's symbol, whose peak shows which way is up."""
    a, b, c, d = (0.7, 0.4, -1.0), (-0.7, 0.4, -1.0), (-0.7, -0.4, -1.0), (0.7, -0.4, -1.0)
    peak = (0.0, 0.7, -1.0)
    sides = [(ZERO, a), (ZERO, b), (ZERO, c), (ZERO, d)]
    return np.reshape([*sides, (a, b), (b, c), (c, d), (d, a), (a, peak), (peak, b)], (-1, 3))


class TrajectoryDrawing:
    """Draws a trajectory's line, and a small pyramid for the view from each waypoint."""

    def __init__(self, trajectory: Keyframes, cruise: float) -> None:
        self.trajectory = trajectory
        self._origin: Vector = tuple(trajectory.positions[0].tolist())
        self._size = 0.15 * cruise
        count = min(TRAJECTORY_POINTS, 40 * len(trajectory.times))
        keys = np.arange(len(trajectory.times))
        at = np.interp(
            np.linspace(0, keys[-1], count), keys, trajectory.times - trajectory.times[0]
        )
        parts = [np.repeat(trajectory.sample(at)[0], 2, axis=0)[1:-1]]
        if len(keys) <= (MOST_WAYPOINTS_SHOWN if trajectory.rest else MOST_POSES_SHOWN):
            axes: AnyArray = np.transpose(
                quaternion_matrix(tuple(trajectory.orientations.T)), (2, 0, 1)
            )
            parts.append(
                (trajectory.positions[:, None] + self._size * _pyramid() @ axes).reshape(-1, 3)
            )
        ends = np.vstack(parts) - self._origin
        self.mesh = Mesh(ribbons(ends[::2], ends[1::2], TRAJECTORY_COLOR), GL.GL_QUADS)

    def draw(self, gpu: GpuCache, state: RenderState) -> None:
        draw_lines(gpu, state, self.mesh, self._origin, 1.0, fade=3.5 * self._size)


class Dust:
    """Draws dust, which shows speed where nothing else is near. At rest it is not seen."""

    def __init__(self) -> None:
        motes = seeded_random(9).uniform(0, 1, (MOTES, 3))
        self._mesh = Mesh(ribbons(motes, motes), GL.GL_QUADS)

    def draw(self, gpu: GpuCache, state: RenderState) -> None:
        frame, camera = state.frame, state.camera
        relative_speed = length(frame.velocity) / frame.cruise
        if relative_speed < 0.02:
            return
        box = 3 * frame.cruise
        camera.load_modelview(camera.position)
        gpu.program("dust", "line").use(
            size=box,
            shift=tuple(part / box % 1 for part in camera.position),
            streak=scale(frame.velocity, min(0.05, 0.3 / relative_speed) / box),
            strength=min(0.9, 0.8 * relative_speed),
            eye=ZERO,
            fade=0.04 * box,
            viewport=camera.viewport,
            width=line_width(state),
        )
        with double_sided_without_depth():
            self._mesh.draw()
