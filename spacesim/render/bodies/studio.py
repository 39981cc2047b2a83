"""The studio: a plain backdrop, and where its lamps stand. studio.glsl has their light."""

from spacesim.render.bodies.base import RenderState
from spacesim.render.cache import GpuCache
from spacesim.rotation.formulas import transposed
from spacesim.rotation.vectors import Vector, apply, unit
from spacesim.world.mesh import sphere_proxy
from spacesim.world.scene import Scene

# East, up and south. A model is first seen from the south, and a little from the east.
DIRECTIONS = {
    "ceiling": (0.0, 1.0, 0.0),
    "key": (-0.45, 0.7, 0.62),
    "fill": (0.95, 0.2, 0.25),
    "rim": (0.1, 0.5, -0.9),
}


def studio_lights(scene: Scene) -> dict[str, Vector]:
    """Return the direction of each lamp in the world's axes."""
    return {
        name: apply(transposed(scene.compass), unit(direction))
        for name, direction in DIRECTIONS.items()
    }


class BackdropDrawing:
    """A grey that is a little lighter overhead. Both black and white stand out from it."""

    def __init__(self, scene: Scene) -> None:
        self._ceiling = unit(scene.up)

    def draw(self, gpu: GpuCache, state: RenderState) -> None:
        state.camera.load_modelview(state.camera.position)
        gpu.program("place", "backdrop").use(size=1.0, ceiling=self._ceiling)
        gpu.mesh(sphere_proxy, 0).draw()

    def dispose(self) -> None:
        """Do nothing, since the backdrop owns no OpenGL object."""
