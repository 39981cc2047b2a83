"""Spacecraft: stations, gates and ships."""

from typing import TypeVar

import numpy as np
from OpenGL import GL

from spacesim.render.bodies.base import Drawing, RenderState, linear, spun
from spacesim.render.bodies.lines import draw_lines
from spacesim.render.cache import GpuCache
from spacesim.render.gpu import Mesh
from spacesim.render.motion_bounds import MotionBounds, around_ball, around_rings, seen_rate
from spacesim.rotation.formulas import WORLD_AXES, Rows, quaternion_matrix
from spacesim.rotation.vectors import Array, apply, subtract
from spacesim.world.bodies import DisplayShip, Gate, Round, Station, ship_keyframes
from spacesim.world.generated import craft
from spacesim.world.mesh import icosphere, ribbons, vertices
from spacesim.world.scene import Scene
from spacesim.world.schema import rgb

R = TypeVar("R", bound=Round)
NEXT_GATE, OTHER_GATE = (0.06, 1.0, 0.45), (0.9, 0.3, 0.03)
MARK_SECONDS, MOST_MARKS = 0.25, 400


class HullDrawing(Drawing[R]):
    """The base of stations, gates and ships, which are meshes with one shader."""

    def draw(self, state: RenderState, mesh: Mesh, axes: Rows, tint: tuple[float, ...]) -> None:
        eye = state.camera.load_modelview(self.body.position, axes)
        program = self.gpu.program("place", "hull")
        program.use(size=self.body.radius, eye=eye, sun=apply(axes, self.sun), tint=tint)
        mesh.draw()


class StationDrawing(HullDrawing[Station]):
    """Draws a station, at one of three levels of detail."""

    def __init__(self, body: Station, scene: Scene, gpu: GpuCache) -> None:
        super().__init__(body, scene, gpu)
        self._axes = body.axes()
        self.reach *= 1.02

    def draw_opaque(self, state: RenderState, pixels: float) -> None:
        shown = pixels / state.samples
        segments = 120 if shown > 260 else 54 if shown > 40 else 18
        mesh = self.gpu.mesh(craft.station, segments, state.frame.look.stations_have_ports)
        axes = spun(self._axes, self.body.angle(state.seconds(self.body)))
        self.draw(state, mesh, axes, NEXT_GATE)  # the port's lights are as green as that gate's

    def motion_bounds(self, state: RenderState) -> MotionBounds | None:
        body = self.body
        offset = subtract(body.position, state.camera.position)
        rings = list(craft.STATION_RINGS)
        if state.frame.look.stations_have_ports:
            rings.append(craft.PORT_RING)
        outline = around_rings(offset, self._axes[1], body.radius * np.array(rings))
        return MotionBounds(outline, seen_rate(offset, body.radius, body.spin))


class GateDrawing(HullDrawing[Gate]):
    """Draws a gate, whose lamps are green if it is the next."""

    def __init__(self, body: Gate, scene: Scene, gpu: GpuCache) -> None:
        super().__init__(body, scene, gpu)
        self._axes = body.axes()

    def draw_opaque(self, state: RenderState, pixels: float) -> None:
        tint = NEXT_GATE if state.highlighted is self.body else OTHER_GATE
        self.draw(state, self.gpu.mesh(craft.gate), self._axes, tint)


class DisplayShipDrawing(HullDrawing[DisplayShip]):
    """Draws a display ship. One with keys turns, and marks its nose's place at equal times."""

    def __init__(self, body: DisplayShip, scene: Scene, gpu: GpuCache) -> None:
        super().__init__(body, scene, gpu)
        self._trajectory = ship_keyframes(body)
        self._trail: tuple[Mesh, Mesh] | None = None
        if duration := self._trajectory.duration:
            count = min(int(duration / MARK_SECONDS), MOST_MARKS)
            points, faces = icosphere(1)
            ball = points[faces].reshape(-1, 3)
            marks = (
                self._nose(np.linspace(0, count * MARK_SECONDS, count + 1))[:, None] + 0.034 * ball
            )
            keys = (
                self._nose(self._trajectory.times - self._trajectory.times[0])[:, None]
                + 0.055 * ball
            )
            dots = [vertices(marks, 1, craft.GLOW), vertices(keys, 1, (1.5, 1.5, 1.5, craft.LAMP))]
            line = self._nose(np.linspace(0, duration, 4 * count + 2))
            self._trail = (
                Mesh(np.concatenate(dots).reshape(-1, 12)),
                Mesh(ribbons(line[:-1], line[1:], (*rgb(body.color), 0.5)), GL.GL_QUADS),
            )

    def _nose(self, seconds: Array) -> Array:
        _, orientations = self._trajectory.sample(seconds, self.body.interpolation)
        back: Array = np.column_stack(quaternion_matrix(tuple(orientations.T))[2])
        return -1.6 * back

    def draw_opaque(self, state: RenderState, pixels: float) -> None:
        body, tint = self.body, linear(self.body.color)
        _, orientation = self._trajectory.pose(
            state.seconds(body) - self._trajectory.times[0], body.interpolation
        )
        self.draw(state, self.gpu.mesh(craft.ship), quaternion_matrix(orientation.wxyz), tint)
        if self._trail:
            self.draw(state, self._trail[0], WORLD_AXES, tint)

    def draw_transparent(self, state: RenderState, pixels: float) -> None:
        if self._trail:
            size = self.body.radius
            draw_lines(self.gpu, state, self._trail[1], self.body.position, size, 1e-6 * size)

    def motion_bounds(self, state: RenderState) -> MotionBounds | None:
        body, trajectory = self.body, self._trajectory
        if not trajectory.duration or state.frame.seconds >= trajectory.times[-1]:
            return None
        offset = subtract(body.position, state.camera.position)
        middles = (trajectory.times[1:] + trajectory.times[:-1]) / 2 - trajectory.times[0]
        spin = float(trajectory.angular_speed(middles, body.interpolation).max())
        outline = around_ball(offset, craft.SHIP_REACH * body.radius)
        return MotionBounds(
            outline, seen_rate(offset, body.radius, spin), float(trajectory.times[-1])
        )

    def dispose(self) -> None:
        for mesh in self._trail or ():
            mesh.dispose()
