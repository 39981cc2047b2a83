"""Draws the point clouds of a still view a share at a time, so that no key has to wait."""

from collections.abc import Callable

from OpenGL import GL

from spacesim.render.bodies.base import RenderState
from spacesim.render.cache import GpuCache
from spacesim.render.camera import RenderCamera
from spacesim.render.targets import RenderTarget
from spacesim.world.bodies import LoadedModel
from spacesim.world.frame import Frame
from spacesim.world.mesh import sphere_proxy

DrawPoints = Callable[[RenderState, float, float], None]  # from one share of them to another


def points_in_sight(frame: Frame, camera: RenderCamera) -> int:
    """Return the number of points in the models that are at least partly in sight."""
    models = (body for body in frame.scene.body if isinstance(body, LoadedModel))
    clouds = (model for model in models if model.geometry.points)
    return sum(c.geometry.points for c in clouds if camera.radius_in_pixels(c.anchor, c.extent))


def _view(state: RenderState) -> object:
    """Return all that the layer's picture depends on, to tell when it must begin again."""
    camera = state.camera
    return (
        id(state.frame.scene),
        camera.rows,
        camera.position,
        camera.fov,
        camera.viewport,
        state.exact,
    )


class CloudLayer:
    """One pane's points, with their depth."""

    def __init__(self, gpu: GpuCache) -> None:
        self._gpu, self._target = gpu, RenderTarget()
        self._shows: object = None
        self._done = 0.0  # the share of the points that it has

    def add(self, state: RenderState, draw: DrawPoints, share: float) -> bool:
        """Draw a further share of the points, and return whether the layer now has all."""
        size = state.camera.viewport[2:]
        self._target.bind(size)
        if self._shows != _view(state):
            self._shows, self._done = _view(state), 0.0
            GL.glClearColor(0, 0, 0, 0)
            GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
        if self._done < 1:
            camera = state.camera.resized((0, 0, *size))
            camera.begin()
            first, self._done = self._done, min(1.0, self._done + share)
            GL.glEnable(GL.GL_POINT_SPRITE)
            GL.glEnable(GL.GL_DEPTH_TEST)
            draw(state._replace(camera=camera), first, self._done)
            GL.glDisable(GL.GL_DEPTH_TEST)
        return self._done == 1

    def has_all_of(self, state: RenderState) -> bool:
        return self._done == 1 and self._shows == _view(state)

    def draw(self, state: RenderState) -> None:
        """Lay the layer's points into the view."""
        self._target.color.filter(smooth=False)
        self._target.depth.bind()
        state.camera.load_modelview(state.camera.position)
        self._gpu.program("place", "cloud").use(size=1.0, viewport=state.camera.viewport)
        GL.glDisable(GL.GL_CULL_FACE)
        self._gpu.mesh(sphere_proxy, 0).draw()
        GL.glEnable(GL.GL_CULL_FACE)
