"""The programs, meshes and textures that all scenes share, each made when it is first needed."""

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

from OpenGL import GL

from spacesim.render.gpu import Mesh, Program, Texture
from spacesim.world.cache import cached
from spacesim.world.noise import AnyArray
from spacesim.world.surfaces import grain


class GpuCache:
    def __init__(self) -> None:
        self.program: Callable[..., Program] = cache(Program)
        self.mesh: Callable[..., Mesh] = cache(self._mesh)
        self.shared: Callable[..., Any] = cache(lambda make: make())

    @staticmethod
    def _mesh(make: Callable[..., AnyArray], *arguments: int) -> Mesh:
        return Mesh(make(*arguments))

    @cached_property
    def grain(self) -> Texture:
        return Texture.of("grain", cached(grain), GL.GL_REPEAT)
