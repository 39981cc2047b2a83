"""What the bodies of all scenes share, each made when it is first wanted."""

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

from OpenGL import GL

from spacesim.render.gpu import Mesh, Program, Texture
from spacesim.world.noise import Field
from spacesim.world.store import stored
from spacesim.world.surfaces import grain


class Kit:
    def __init__(self) -> None:
        self.program: Callable[..., Program] = cache(Program)
        self.mesh: Callable[..., Mesh] = cache(self._mesh)
        self.shared: Callable[..., Any] = cache(lambda make: make())

    @staticmethod
    def _mesh(make: Callable[..., Field], *arguments: int) -> Mesh:
        return Mesh(make(*arguments))

    @cached_property
    def grain(self) -> Texture:
        return Texture.of("grain", stored(grain), GL.GL_REPEAT)
