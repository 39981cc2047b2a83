"""Stations, gates and ships."""

from typing import TypeVar

import numpy as np
from OpenGL import GL

from spacesim.flight.tour import ship_route
from spacesim.render.bodies.base import Drawing, Moment, linear, spun
from spacesim.render.bodies.lines import draw_lines
from spacesim.render.gpu import Mesh
from spacesim.render.kit import Kit
from spacesim.rotation import IDENTITY
from spacesim.rotation.formulas import Rows, quaternion_matrix
from spacesim.rotation.vectors import Array, apply
from spacesim.world import craft
from spacesim.world.bodies import Gate, Round, Ship, Station
from spacesim.world.fields import rgb
from spacesim.world.mesh import icosphere, ribbons, vertices
from spacesim.world.scene import Scene

R = TypeVar("R", bound=Round)
NEXT_GATE, OTHER_GATE = (0.06, 1.0, 0.45), (0.9, 0.3, 0.03)
MARK_SECONDS, MOST_MARKS = 0.25, 400
WORLD_AXES = quaternion_matrix(IDENTITY.wxyz)


class Built(Drawing[R]):
    def draw(self, moment: Moment, mesh: Mesh, axes: Rows, tint: tuple[float, ...]) -> None:
        eye = moment.lens.look(self.body.position, axes)
        program = self.kit.program("place", "hull")
        program.use(size=self.body.radius, eye=eye, sun=apply(axes, self.sun), tint=tint)
        mesh.draw()


class StationDrawing(Built[Station]):
    def __init__(self, body: Station, scene: Scene, kit: Kit) -> None:
        super().__init__(body, scene, kit)
        self._axes = body.axes()
        self.reach *= 1.02

    def solid(self, moment: Moment, pixels: float) -> None:
        shown = pixels / moment.samples
        mesh = self.kit.mesh(craft.station, 120 if shown > 260 else 54 if shown > 40 else 18)
        self.draw(moment, mesh, spun(self._axes, self.body.angle(moment.seconds)), OTHER_GATE)


class GateDrawing(Built[Gate]):
    def __init__(self, body: Gate, scene: Scene, kit: Kit) -> None:
        super().__init__(body, scene, kit)
        self._axes = body.axes()

    def solid(self, moment: Moment, pixels: float) -> None:
        tint = NEXT_GATE if moment.sim.course.next_gate is self.body else OTHER_GATE
        self.draw(moment, self.kit.mesh(craft.gate), self._axes, tint)


class ShipDrawing(Built[Ship]):
    """With keys it turns through them, and shows where its nose points at equal times."""

    def __init__(self, body: Ship, scene: Scene, kit: Kit) -> None:
        super().__init__(body, scene, kit)
        self._route = ship_route(body)
        self._trail: tuple[Mesh, Mesh] | None = None
        if duration := self._route.duration:
            count = min(int(duration / MARK_SECONDS), MOST_MARKS)
            points, faces = icosphere(1)
            ball = points[faces].reshape(-1, 3)
            marks = (
                self._nose(np.linspace(0, count * MARK_SECONDS, count + 1))[:, None] + 0.034 * ball
            )
            keys = self._nose(self._route.times - self._route.times[0])[:, None] + 0.055 * ball
            dots = [vertices(marks, 1, craft.GLOW), vertices(keys, 1, (1.5, 1.5, 1.5, craft.LAMP))]
            line = self._nose(np.linspace(0, duration, 4 * count + 2))
            self._trail = (
                Mesh(np.concatenate(dots).reshape(-1, 12)),
                Mesh(ribbons(line[:-1], line[1:], (*rgb(body.color), 0.5)), GL.GL_QUADS),
            )

    def _nose(self, seconds: Array) -> Array:
        _, orientations = self._route.sample(seconds, self.body.interpolation)
        back: Array = np.column_stack(quaternion_matrix(tuple(orientations.T))[2])
        return -1.6 * back

    def solid(self, moment: Moment, pixels: float) -> None:
        body, tint = self.body, linear(self.body.color)
        _, orientation = self._route.pose(moment.seconds - self._route.times[0], body.interpolation)
        self.draw(moment, self.kit.mesh(craft.ship), quaternion_matrix(orientation.wxyz), tint)
        if self._trail:
            self.draw(moment, self._trail[0], WORLD_AXES, tint)

    def clear(self, moment: Moment, pixels: float) -> None:
        if self._trail:
            size = self.body.radius
            draw_lines(self.kit, moment, self._trail[1], self.body.position, size, 1e-6 * size)

    def delete(self) -> None:
        for mesh in self._trail or ():
            mesh.delete()
