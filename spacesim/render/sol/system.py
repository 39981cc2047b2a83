"""The solar system on the GPU. It stays there while the date changes."""

from collections import defaultdict

from OpenGL import GL

from spacesim.render.bodies.base import RenderState
from spacesim.render.cache import GpuCache
from spacesim.render.camera import RenderCamera
from spacesim.render.scene import SceneDrawing, VisibleBody
from spacesim.render.sol.globes import GlobeDrawing
from spacesim.render.sol.orbits import OrbitDrawing
from spacesim.rotation.keyframes import Keyframes
from spacesim.rotation.vectors import ZERO, length, scale, vector
from spacesim.sol import light
from spacesim.sol.system import Globe
from spacesim.world.frame import Frame
from spacesim.world.mesh import disc_proxy
from spacesim.world.scene import AU, Scene

GLARE = 160  # its radius from Earth, in the pixels of a picture 720 high


def _globes_of(scene: Scene) -> list[Globe]:
    return [body for body in scene.body if isinstance(body, Globe)]


class SolarSystemDrawing(SceneDrawing):
    """Adds the real planets and moons to a scene's drawing, the Sun's glare, and the orbits."""

    def __init__(self, scene: Scene, gpu: GpuCache) -> None:
        super().__init__(scene, gpu)
        self._globes = [GlobeDrawing(globe, scene, gpu) for globe in _globes_of(scene)]
        self._drawings += self._globes
        self._orbits: dict[str, OrbitDrawing] = defaultdict(OrbitDrawing)
        self._move_globes()

    def switch_to(self, scene: Scene) -> bool:
        if not (scene.is_true_scale and scene.sky == self.scene.sky):
            return False
        if scene is not self.scene:
            self.scene = scene
            self._move_globes()
        return True

    def _move_globes(self) -> None:
        globes = _globes_of(self.scene)
        for drawing, globe in zip(self._globes, globes, strict=True):
            drawing.body, drawing.neighbours = globe, globes

    def _in_sight(self, camera: RenderCamera) -> list[VisibleBody]:
        for globe in self._globes:
            globe.free_unused_maps(camera)
        return super()._in_sight(camera)

    def _draw_sky(self, state: RenderState) -> None:
        super()._draw_sky(state)
        self._draw_glare(state)

    def _draw_glare(self, state: RenderState) -> None:
        """Draw the Sun's glare. It shrinks only slowly, so the Sun is still bright from Neptune."""
        camera = state.camera
        distance = max(length(camera.position), 1.0)
        pixels = GLARE * state.star_zoom * min(max((AU / distance) ** 0.2, 0.3), 1.4)
        size = pixels * camera.pixel_angle * distance
        if not camera.radius_in_pixels(ZERO, size):
            return
        share = light.sunlight(camera.position, _globes_of(self.scene))
        toward = scale(camera.load_modelview(ZERO), 1 / distance)
        self._gpu.program("disc", "glare").use(size=size, toward=toward, strength=share**0.5)
        GL.glEnable(GL.GL_BLEND)
        self._gpu.mesh(disc_proxy, 8).draw()
        GL.glDisable(GL.GL_BLEND)

    def _draw_unsorted(self, state: RenderState, seen: list[VisibleBody]) -> None:
        if state.frame.chart:
            places = {body.name: body.position for body in self.scene.body}
            for globe in _globes_of(self.scene):
                self._orbits[globe.name].draw(self._gpu, state, globe, places[globe.facts.parent])
        super()._draw_unsorted(state, seen)

    def _trajectory_cruise(self, trajectory: Keyframes, frame: Frame) -> float:
        return self.scene.cruise(vector(trajectory.positions[0], "the trajectory's start"))

    def dispose(self) -> None:
        for orbit in self._orbits.values():
            orbit.dispose()
        super().dispose()
