"""A scene on the GPU, and the order in which its parts are drawn."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from OpenGL import GL

from spacesim.render.bodies import own_ship
from spacesim.render.bodies.base import Drawing, RenderState
from spacesim.render.bodies.belt import BeltDrawing
from spacesim.render.bodies.craft import DisplayShipDrawing, GateDrawing, StationDrawing
from spacesim.render.bodies.julia import JuliaLayer
from spacesim.render.bodies.lines import Dust, GridDrawing, RouteDrawing, draw_sky_grid
from spacesim.render.bodies.model import ModelDrawing
from spacesim.render.bodies.sky import SPACE, SkyDrawing
from spacesim.render.bodies.spheres import (
    MappedPlanetDrawing,
    MarkerDrawing,
    PlanetDrawing,
    SunDrawing,
)
from spacesim.render.cache import GpuCache
from spacesim.render.frustum import Occluder
from spacesim.render.lens import Lens
from spacesim.render.movers import Movement
from spacesim.rotation.vectors import dot, subtract
from spacesim.world import bodies
from spacesim.world.frame import Frame
from spacesim.world.scene import Scene

DRAWINGS: dict[type, Callable[[Any, Scene, GpuCache], Drawing[Any]]] = {
    bodies.Marker: MarkerDrawing,
    bodies.Sun: SunDrawing,
    bodies.Planet: PlanetDrawing,
    bodies.MappedPlanet: MappedPlanetDrawing,
    bodies.LoadedModel: ModelDrawing,
    bodies.Station: StationDrawing,
    bodies.Gate: GateDrawing,
    bodies.DisplayShip: DisplayShipDrawing,
    bodies.Belt: BeltDrawing,
    bodies.Grid: GridDrawing,
}
SMALLEST = 0.15  # pixels; a body that looks smaller is left out


def fractals_in_sight(frame: Frame, lens: Lens) -> list[bodies.Julia]:
    return [j for j in frame.fractals if lens.pixels(j.position, j.extent) > SMALLEST]


def _occluder(state: RenderState, seen: list[bodies.Body]) -> Occluder | None:
    """Of the planet that looks largest."""
    lens = state.lens
    cones = (
        Occluder.of(subtract(body.position, lens.position), body.radius, state.spill * lens.pixel)
        for body in seen
        if isinstance(body, bodies.Planet)
    )
    return min(filter(None, cones), key=lambda cone: cone.cosine, default=None)


class SceneDrawing:
    """The drawings of all of a scene's bodies, and of its sky."""

    def __init__(self, scene: Scene, gpu: GpuCache) -> None:
        self.scene, self._gpu = scene, gpu
        self._sky = SkyDrawing(scene.seed) if scene.sky == "stars" else None
        self.background = SPACE if self._sky else (0.0, 0.0, 0.0)
        self._dust = bool(self._sky) if scene.dust is None else scene.dust
        self._drawings = [
            DRAWINGS[type(b)](b, scene, gpu) for b in scene.body if type(b) in DRAWINGS
        ]
        self._route: RouteDrawing | None = None

    def movements(self, state: RenderState) -> Iterator[tuple[bodies.Body, Movement]]:
        for drawing in self._drawings:
            if state.lens.pixels(drawing.body.anchor, drawing.reach) > SMALLEST / 2:
                movement = drawing.movement(state)
                if movement and movement.rate:
                    yield drawing.body, movement

    def draw(self, state: RenderState, fractals: list[bodies.Julia], layer: JuliaLayer) -> None:
        """The fractals have been marched into `layer`."""
        lens, gpu = state.lens, self._gpu

        def range_squared(entry: tuple[Drawing[Any], float]) -> float:
            """Of the tangent to a body: for spheres that do not overlap, the order is exact."""
            body = entry[0].body
            offset = subtract(body.anchor, lens.position)
            return dot(offset, offset) - float(body.radius) ** 2

        sizes = ((d, lens.pixels(d.body.anchor, d.reach)) for d in self._drawings)
        seen = sorted((entry for entry in sizes if entry[1] > SMALLEST), key=range_squared)
        state = state._replace(occluder=_occluder(state, [drawing.body for drawing, _ in seen]))
        for drawing, _ in seen:
            drawing.prepare(state)

        lens.begin()
        # A plain point's square is snapped to whole pixels, which trims its rim but is quicker.
        (GL.glDisable if state.quick else GL.glEnable)(GL.GL_POINT_SPRITE)
        if self._sky:
            self._sky.draw(gpu, state)
        if state.frame.sky_grid:
            draw_sky_grid(gpu, state)
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glEnable(GL.GL_CULL_FACE)
        if state.ship:
            own_ship.draw_ship(gpu, state, state.ship)
        for drawing, pixels in seen:
            drawing.draw_opaque(state, pixels)
        GL.glEnable(GL.GL_BLEND)
        # A fractal's soft outline must be laid over what is behind it. In a shot it is hard.
        furthest = max((math.dist(j.middle, lens.position) for j in fractals), default=0.0)
        nearer = sum(state.exact or range_squared(entry) < furthest**2 for entry in seen)
        for drawing, pixels in reversed(seen[nearer:]):
            drawing.draw_transparent(state, pixels)
        if fractals:
            layer.draw(state, fractals, alone=not (seen or state.ship or state.frame.route))
        for drawing, pixels in reversed(seen[:nearer]):
            drawing.draw_transparent(state, pixels)
        for drawing, _ in seen:
            drawing.draw_unsorted(state)
        self._draw_route(state)
        if state.ship:
            own_ship.draw_flames(gpu, state, state.ship)
        if state.ship and state.ship.frustum:
            own_ship.draw_frustum(gpu, state, state.ship)
        if self._dust:
            gpu.shared(Dust).draw(gpu, state)
        for capability in (GL.GL_BLEND, GL.GL_CULL_FACE, GL.GL_DEPTH_TEST):
            GL.glDisable(capability)

    def _draw_route(self, state: RenderState) -> None:
        route = state.frame.route
        if self._route and self._route.route is not route:
            self._route.mesh.dispose()
            self._route = None
        if route:
            self._route = self._route or RouteDrawing(route, state.frame.cruise)
            self._route.draw(self._gpu, state)

    def dispose(self) -> None:
        for part in (*self._drawings, self._sky, self._route and self._route.mesh):
            if part:
                part.dispose()
