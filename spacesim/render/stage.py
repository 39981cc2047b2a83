"""A scene on the GPU, and the order in which its parts are drawn."""

from collections.abc import Callable
from typing import Any

from OpenGL import GL

from spacesim.render.bodies.base import Drawing, Moment
from spacesim.render.bodies.belt import BeltDrawing
from spacesim.render.bodies.built import GateDrawing, ShipDrawing, StationDrawing
from spacesim.render.bodies.lines import Dust, GridDrawing, RouteDrawing
from spacesim.render.bodies.sky import SPACE, SkyDrawing
from spacesim.render.bodies.spheres import MarkerDrawing, PlanetDrawing, SunDrawing
from spacesim.render.kit import Kit
from spacesim.rotation.vectors import dot, subtract
from spacesim.world import bodies
from spacesim.world.scene import Scene

DRAWINGS: dict[type, Callable[[Any, Scene, Kit], Drawing[Any]]] = {
    bodies.Marker: MarkerDrawing,
    bodies.Sun: SunDrawing,
    bodies.Planet: PlanetDrawing,
    bodies.Station: StationDrawing,
    bodies.Gate: GateDrawing,
    bodies.Ship: ShipDrawing,
    bodies.Belt: BeltDrawing,
    bodies.Grid: GridDrawing,
}
SMALLEST = 0.15  # pixels; a body that looks smaller is left out


class Stage:
    def __init__(self, scene: Scene, kit: Kit) -> None:
        self.scene, self._kit = scene, kit
        self._sky = SkyDrawing(scene.seed) if scene.sky == "stars" else None
        self.background = SPACE if self._sky else (0.0, 0.0, 0.0)
        self._dust = bool(self._sky) if scene.dust is None else scene.dust
        self._drawings = [
            DRAWINGS[type(b)](b, scene, kit) for b in scene.body if type(b) in DRAWINGS
        ]
        self._route: RouteDrawing | None = None

    def fractals(self, moment: Moment) -> list[bodies.Julia]:
        """Those in sight, as they are now tuned."""
        sets = (body for body in moment.sim.bodies if isinstance(body, bodies.Julia))
        return [
            julia for julia in sets if moment.lens.pixels(julia.position, julia.extent) > SMALLEST
        ]

    def draw(self, moment: Moment, draw_fractals: Callable[[], None]) -> None:
        lens, kit = moment.lens, self._kit
        lens.begin()
        if self._sky:
            self._sky.draw(kit, moment)

        def range_squared(entry: tuple[Drawing[Any], float]) -> float:
            """Of the tangent to a body: for spheres that do not overlap, the order is exact."""
            body = entry[0].body
            offset = subtract(body.position, lens.position)
            return dot(offset, offset) - float(body.radius) ** 2

        sizes = ((d, lens.pixels(d.body.position, d.reach)) for d in self._drawings)
        seen = sorted((entry for entry in sizes if entry[1] > SMALLEST), key=range_squared)
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glEnable(GL.GL_CULL_FACE)
        for drawing, pixels in seen:
            drawing.solid(moment, pixels)
        GL.glEnable(GL.GL_BLEND)
        draw_fractals()
        for drawing, pixels in reversed(seen):
            drawing.clear(moment, pixels)
        for drawing, _ in seen:
            drawing.last(moment)
        self._draw_route(moment)
        if self._dust:
            kit.shared(Dust).draw(kit, moment)
        for capability in (GL.GL_BLEND, GL.GL_CULL_FACE, GL.GL_DEPTH_TEST):
            GL.glDisable(capability)

    def _draw_route(self, moment: Moment) -> None:
        route = moment.sim.route
        if self._route and self._route.route is not route:
            self._route.mesh.delete()
            self._route = None
        if route and moment.sim.hud:
            self._route = self._route or RouteDrawing(route, moment.sim.cruise)
            self._route.draw(self._kit, moment)

    def delete(self) -> None:
        for part in (*self._drawings, self._sky, self._route and self._route.mesh):
            if part:
                part.delete()
