"""The programs, meshes and textures that all scenes share, each made when it is first needed."""

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

from OpenGL import GL

from spacesim.render.gpu import Mesh, Program, Texture
from spacesim.rotation.vectors import AnyArray
from spacesim.world.generated.cache import cached
from spacesim.world.generated.surfaces import grain

# A planet's first map takes a tenth of a second to make, and no key is answered meanwhile.
NEW_PLANETS_A_FRAME = 4


class GpuCache:
    """Gives each shader program, shared mesh and texture, making it the first time."""

    def __init__(self) -> None:
        self.program: Callable[..., Program] = cache(Program)
        self.mesh: Callable[..., Mesh] = cache(self._mesh)
        self.shared: Callable[..., Any] = cache(lambda make: make())
        self.models: dict[object, Any] = {}  # of the present scene: what many bodies may share
        self.begin_frame()

    def begin_frame(self) -> None:
        self._new_planets = 0

    def may_add_planet(self) -> bool:
        """Return whether this frame may make another planet's first map, or must put that off."""
        self._new_planets += 1
        return self._new_planets <= NEW_PLANETS_A_FRAME

    @property
    def postponed(self) -> bool:
        """Whether the latest frame lacks a planet whose map was put off."""
        return self._new_planets > NEW_PLANETS_A_FRAME

    @staticmethod
    def _mesh(make: Callable[..., AnyArray], *arguments: int) -> Mesh:
        return Mesh(make(*arguments))

    @cached_property
    def grain(self) -> Texture:
        return Texture.of("grain", cached(grain), GL.GL_REPEAT)
