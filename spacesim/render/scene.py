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
from spacesim.render.bodies.lines import Dust, GridDrawing, TrajectoryDrawing, draw_sky_grid
from spacesim.render.bodies.sky import SPACE, sky_of
from spacesim.render.bodies.spheres import MarkerDrawing, PlanetDrawing, SunDrawing
from spacesim.render.cache import GpuCache
from spacesim.render.camera import RenderCamera
from spacesim.render.frustum import Occluder
from spacesim.render.gpu import switch
from spacesim.render.models.clouds import CloudLayer
from spacesim.render.models.drawing import ModelDrawing
from spacesim.render.motion_bounds import MotionBounds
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
    """One pane's pictures of what is too slow for one frame, and so is drawn ahead."""

    fractals: JuliaLayer
    clouds: CloudLayer


class VisibleBody(NamedTuple):
    """A body that is in sight."""

    drawing: Drawing[Any]
    pixels: float  # how large its reach looks
    range_squared: float  # of its tangent, which sorts spheres exactly unless they overlap


def fractals_in_sight(frame: Frame, camera: RenderCamera) -> list[bodies.Julia]:
    return [j for j in frame.fractals if camera.radius_in_pixels(j.position, j.extent) > SMALLEST]


def _occluder(state: RenderState, seen: list[bodies.Body]) -> Occluder | None:
    """Return the cone of the planet that looks largest."""
    camera = state.camera
    margin = state.point_margin * camera.pixel_angle
    cones = (
        Occluder.of(subtract(body.position, camera.position), body.least_radius, margin)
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
        self._trajectory: TrajectoryDrawing | None = None

    def switch_to(self, scene: Scene) -> bool:
        """Continue with another scene if this drawing can show it, and return whether it can."""
        return self.scene is scene or self.scene == scene

    def moving_parts(self, state: RenderState) -> Iterator[tuple[bodies.Body, MotionBounds]]:
        for drawing in self._drawings:
            if state.camera.radius_in_pixels(drawing.body.anchor, drawing.reach) > SMALLEST / 2:
                motion_bounds = drawing.motion_bounds(state)
                if motion_bounds and motion_bounds.rate:
                    yield drawing.body, motion_bounds

    def draw(self, state: RenderState, fractals: list[bodies.Julia], layers: Layers) -> None:
        """Draw one pane. The fractals must have been marched into their layer."""
        seen = self._in_sight(state.camera)
        state = state._replace(occluder=_occluder(state, [one.drawing.body for one in seen]))
        for one in seen:
            one.drawing.prepare(state)

        state.camera.begin()
        # A plain point's square is snapped to whole pixels, which trims its rim but is quicker.
        switch(GL.GL_POINT_SPRITE, not state.is_draft)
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
        for one in self._in_sight(state.camera):
            one.drawing.draw_points(state, first, last)

    def _in_sight(self, camera: RenderCamera) -> list[VisibleBody]:
        """Return the visible bodies, from near to far."""
        seen = []
        for drawing in self._drawings:
            body = drawing.body
            pixels = camera.radius_in_pixels(body.anchor, drawing.reach)
            if pixels > drawing.least_pixels:
                offset = subtract(body.anchor, camera.position)
                seen.append(
                    VisibleBody(drawing, pixels, dot(offset, offset) - float(body.radius) ** 2)
                )
        return sorted(seen, key=lambda one: one.range_squared)

    def _draw_sky(self, state: RenderState) -> None:
        if self._sky:
            self._sky.draw(self._gpu, state)
        if state.frame.sky_grid:
            draw_sky_grid(self._gpu, state)

    def _draw_opaque(self, state: RenderState, seen: list[VisibleBody]) -> None:
        if state.ship:
            own_ship.draw_ship(self._gpu, state, state.ship)
        for one in seen:
            one.drawing.draw_opaque(state, one.pixels)

    def _draw_transparent(
        self,
        state: RenderState,
        seen: list[VisibleBody],
        fractals: list[bodies.Julia],
        layer: JuliaLayer,
    ) -> None:
        # A fractal's soft outline must be laid over what is behind it.
        furthest = max((math.dist(j.middle, state.camera.position) for j in fractals), default=0.0)
        behind = [
            one for one in seen if state.smooths_fractals and one.range_squared >= furthest**2
        ]
        before = seen[: len(seen) - len(behind)]
        for one in reversed(behind):
            one.drawing.draw_transparent(state, one.pixels)
        if fractals:
            layer.draw(state, fractals, alone=not (seen or state.ship or state.frame.trajectory))
        for one in reversed(before):
            one.drawing.draw_transparent(state, one.pixels)

    def _draw_unsorted(self, state: RenderState, seen: list[VisibleBody]) -> None:
        for one in seen:
            one.drawing.draw_unsorted(state)
        self._draw_trajectory(state)
        if state.ship:
            own_ship.draw_flames(self._gpu, state, state.ship)
        if state.ship and state.ship.frustum:
            own_ship.draw_frustum(self._gpu, state, state.ship)
        if self._dust:
            self._gpu.shared(Dust).draw(self._gpu, state)

    def _draw_trajectory(self, state: RenderState) -> None:
        trajectory = state.frame.trajectory
        if self._trajectory and self._trajectory.trajectory is not trajectory:
            self._trajectory.mesh.dispose()
            self._trajectory = None
        if trajectory:
            self._trajectory = self._trajectory or TrajectoryDrawing(
                trajectory, self._trajectory_cruise(trajectory, state.frame)
            )
            self._trajectory.draw(self._gpu, state)

    def _trajectory_cruise(self, trajectory: Keyframes, frame: Frame) -> float:
        """Return the speed that sets the size of a trajectory's waypoints."""
        return frame.cruise

    def dispose(self) -> None:
        for drawing in self._drawings:
            drawing.dispose()
        if self._sky:
            self._sky.dispose()
        if self._trajectory:
            self._trajectory.mesh.dispose()
