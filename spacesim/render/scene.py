"""A scene on the GPU, and the order in which its parts are drawn."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from OpenGL import GL

from spacesim.render.bodies import own_ship
from spacesim.render.bodies.base import SMALLEST, Drawing, RenderState
from spacesim.render.bodies.belt import BeltDrawing
from spacesim.render.bodies.craft import DisplayShipDrawing, GateDrawing, StationDrawing
from spacesim.render.bodies.julia import JuliaLayer
from spacesim.render.bodies.lines import Dust, GridDrawing, RouteDrawing, draw_sky_grid
from spacesim.render.bodies.sky import SPACE, sky_of
from spacesim.render.bodies.spheres import (
    MarkerDrawing,
    PlanetDrawing,
    SunDrawing,
)
from spacesim.render.cache import GpuCache
from spacesim.render.camera import Lens
from spacesim.render.frustum import Occluder
from spacesim.render.gpu import switch
from spacesim.render.models.clouds import CloudLayer
from spacesim.render.models.drawing import ModelDrawing
from spacesim.render.motion_bounds import Movement
from spacesim.rotation.keyframes import Keyframes
from spacesim.rotation.vectors import dot, subtract
from spacesim.world import bodies
from spacesim.world.frame import Frame
from spacesim.world.scene import Scene

DRAWINGS: dict[type, Callable[[Any, Scene, GpuCache], Drawing[Any]]] = {
    bodies.Marker: MarkerDrawing,
    bodies.Sun: SunDrawing,
    bodies.Planet: PlanetDrawing,
    bodies.MappedPlanet: PlanetDrawing,
    bodies.LoadedModel: ModelDrawing,
    bodies.Station: StationDrawing,
    bodies.Gate: GateDrawing,
    bodies.DisplayShip: DisplayShipDrawing,
    bodies.Belt: BeltDrawing,
    bodies.Grid: GridDrawing,
}


class Layers(NamedTuple):
    """What is too slow for one frame is drawn ahead, apart from the rest. Each pane has its own."""

    fractals: JuliaLayer
    clouds: CloudLayer


class Seen(NamedTuple):
    """A body that is in sight."""

    drawing: Drawing[Any]
    pixels: float  # how large its reach looks
    range_squared: float  # of its tangent, which sorts spheres exactly unless they overlap


def fractals_in_sight(frame: Frame, lens: Lens) -> list[bodies.Julia]:
    return [j for j in frame.fractals if lens.pixels(j.position, j.extent) > SMALLEST]


def _occluder(state: RenderState, seen: list[bodies.Body]) -> Occluder | None:
    """Of the planet that looks largest."""
    lens = state.lens
    margin = state.spill * lens.pixel
    cones = (
        Occluder.of(subtract(body.position, lens.position), body.least_radius, margin)
        for body in seen
        if isinstance(body, bodies.Planet)
    )
    return min(filter(None, cones), key=lambda cone: cone.cosine, default=None)


class SceneDrawing:
    """The drawings of all of a scene's bodies, and of its sky."""

    def __init__(self, scene: Scene, gpu: GpuCache) -> None:
        self.scene, self._gpu = scene, gpu
        self._sky = sky_of(scene)
        in_space = scene.sky in ("stars", "real")
        self.background = SPACE if in_space else (0.0, 0.0, 0.0)
        self._dust = in_space if scene.dust is None else scene.dust
        self._drawings = [
            DRAWINGS[type(b)](b, scene, gpu) for b in scene.body if type(b) in DRAWINGS
        ]
        self._route: RouteDrawing | None = None

    def take(self, scene: Scene) -> bool:
        """Go on with that scene, if this can draw it."""
        return self.scene is scene or self.scene == scene

    def movements(self, state: RenderState) -> Iterator[tuple[bodies.Body, Movement]]:
        for drawing in self._drawings:
            if state.lens.pixels(drawing.body.anchor, drawing.reach) > SMALLEST / 2:
                movement = drawing.movement(state)
                if movement and movement.rate:
                    yield drawing.body, movement

    def draw(self, state: RenderState, fractals: list[bodies.Julia], layers: Layers) -> None:
        """One pane. The fractals have been marched into their layer."""
        seen = self._in_sight(state.lens)
        state = state._replace(occluder=_occluder(state, [one.drawing.body for one in seen]))
        for one in seen:
            one.drawing.prepare(state)

        state.lens.begin()
        # A plain point's square is snapped to whole pixels, which trims its rim but is quicker.
        switch(GL.GL_POINT_SPRITE, not state.quick)
        self._draw_sky(state)
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glEnable(GL.GL_CULL_FACE)
        self._draw_opaque(state, seen)
        if layers.clouds.has_all_of(state):
            layers.clouds.draw(state)
        else:
            for one in seen:
                one.drawing.draw_points(state, 0.0, state.cloud_share)
        GL.glEnable(GL.GL_BLEND)
        self._draw_transparent(state, seen, fractals, layers.fractals)
        self._draw_unsorted(state, seen)
        for capability in (GL.GL_BLEND, GL.GL_CULL_FACE, GL.GL_DEPTH_TEST):
            GL.glDisable(capability)

    def draw_points(self, state: RenderState, first: float, last: float) -> None:
        for one in self._in_sight(state.lens):
            one.drawing.draw_points(state, first, last)

    def _in_sight(self, lens: Lens) -> list[Seen]:
        """From near to far."""
        seen = []
        for drawing in self._drawings:
            body = drawing.body
            if (pixels := lens.pixels(body.anchor, drawing.reach)) > drawing.least_pixels:
                offset = subtract(body.anchor, lens.position)
                seen.append(Seen(drawing, pixels, dot(offset, offset) - float(body.radius) ** 2))
        return sorted(seen, key=lambda one: one.range_squared)

    def _draw_sky(self, state: RenderState) -> None:
        if self._sky:
            self._sky.draw(self._gpu, state)
        if state.frame.sky_grid:
            draw_sky_grid(self._gpu, state)

    def _draw_opaque(self, state: RenderState, seen: list[Seen]) -> None:
        if state.ship:
            own_ship.draw_ship(self._gpu, state, state.ship)
        for one in seen:
            one.drawing.draw_opaque(state, one.pixels)

    def _draw_transparent(
        self, state: RenderState, seen: list[Seen], fractals: list[bodies.Julia], layer: JuliaLayer
    ) -> None:
        # A fractal's soft outline must be laid over what is behind it. In a shot it is hard.
        furthest = max((math.dist(j.middle, state.lens.position) for j in fractals), default=0.0)
        behind = [one for one in seen if not state.exact and one.range_squared >= furthest**2]
        before = seen[: len(seen) - len(behind)]
        for one in reversed(behind):
            one.drawing.draw_transparent(state, one.pixels)
        if fractals:
            layer.draw(state, fractals, alone=not (seen or state.ship or state.frame.route))
        for one in reversed(before):
            one.drawing.draw_transparent(state, one.pixels)

    def _draw_unsorted(self, state: RenderState, seen: list[Seen]) -> None:
        for one in seen:
            one.drawing.draw_unsorted(state)
        self._draw_route(state)
        if state.ship:
            own_ship.draw_flames(self._gpu, state, state.ship)
        if state.ship and state.ship.frustum:
            own_ship.draw_frustum(self._gpu, state, state.ship)
        if self._dust:
            self._gpu.shared(Dust).draw(self._gpu, state)

    def _draw_route(self, state: RenderState) -> None:
        route = state.frame.route
        if self._route and self._route.route is not route:
            self._route.mesh.dispose()
            self._route = None
        if route:
            self._route = self._route or RouteDrawing(route, self._route_cruise(route, state.frame))
            self._route.draw(self._gpu, state)

    def _route_cruise(self, route: Keyframes, frame: Frame) -> float:
        """The speed by which the size of its waypoints is set."""
        return frame.cruise

    def dispose(self) -> None:
        for drawing in self._drawings:
            drawing.dispose()
        if self._sky:
            self._sky.dispose()
        if self._route:
            self._route.mesh.dispose()
