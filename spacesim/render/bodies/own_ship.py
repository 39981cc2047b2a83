"""The pilot's ship from outside. Its camera's rows are its axes, so it drifts as they do."""

import math

import numpy as np
from OpenGL import GL

from spacesim.render.bodies.base import RenderState, double_sided_without_depth
from spacesim.render.bodies.lines import draw_lines
from spacesim.render.cache import GpuCache
from spacesim.render.gpu import Mesh
from spacesim.rotation.formulas import rounded
from spacesim.rotation.vectors import ZERO, apply
from spacesim.world.frame import OwnShip
from spacesim.world.generated import spaceplane
from spacesim.world.mesh import ribbons

FRUSTUM_COLOR = (0.75, 0.92, 1.0, 0.8)
CORNERS = np.array([(1, 1, -1), (-1, 1, -1), (-1, -1, -1), (1, -1, -1)])


def _place(state: RenderState, ship: OwnShip) -> None:
    state.camera.load_modelview(ship.position, rounded(ship.axes.tolist(), float))


def draw_ship(gpu: GpuCache, state: RenderState, ship: OwnShip) -> None:
    _place(state, ship)
    sun = apply(state.camera.rows, state.frame.scene.light(ship.position))
    program = gpu.program("own_ship", "hull", "OWN_SHIP")
    program.use(size=ship.radius, flame=(0.0, 1.0), eye=ZERO, sun=sun)
    gpu.mesh(spaceplane.spaceplane).draw()


def draw_flames(gpu: GpuCache, state: RenderState, ship: OwnShip) -> None:
    if ship.thrust > 0.01:
        _place(state, ship)
        program = gpu.program("own_ship", "flame", "FLAME")
        program.use(size=ship.radius, flame=(spaceplane.NOZZLE, ship.thrust))
        with double_sided_without_depth():
            gpu.mesh(spaceplane.flames).draw()


def _frustum_mesh() -> Mesh:
    return Mesh(ribbons(np.zeros((8, 3)), np.zeros((8, 3))), GL.GL_QUADS, usage=GL.GL_STREAM_DRAW)


def draw_frustum(gpu: GpuCache, state: RenderState, ship: OwnShip) -> None:
    """Draw the pyramid of what this pane would show from the cockpit."""
    _, _, width, height = state.camera.viewport
    high = math.tan(math.radians(state.frame.fov) / 2)
    corners = CORNERS * (high * width / height, high, 1)
    corners = corners * (ship.frustum / np.linalg.norm(corners[0])) @ ship.axes
    starts = np.vstack([np.zeros((4, 3)), np.roll(corners, 1, axis=0)])
    mesh = gpu.shared(_frustum_mesh)
    mesh.overwrite(ribbons(starts, np.vstack([corners, corners]), FRUSTUM_COLOR).tobytes())
    draw_lines(gpu, state, mesh, ship.position, 1.0, fade=1e-6 * ship.radius)
