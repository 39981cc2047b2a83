"""The Milky Way and the stars: turned by the camera's matrix, and never moved."""

import math

import numpy as np
from OpenGL import GL

from spacesim.render.bodies.base import RenderState
from spacesim.render.cache import GpuCache
from spacesim.render.gpu import Mesh, Texture
from spacesim.world import sky
from spacesim.world.cache import LazyArray
from spacesim.world.mesh import POSITION, icosphere

SPACE = (2 / 255, 3 / 255, 7 / 255)


class SkyDrawing:
    def __init__(self, seed: int) -> None:
        stars = sky.stars(seed)
        # Sorted by patch of sky, so that the five sixths that are out of sight cost nothing.
        self._patches = icosphere(1)[0]
        nearness = stars[:, POSITION] @ self._patches.T
        patch = nearness.argmax(axis=1)
        self._reach = math.sqrt(1 - nearness.max(axis=1).min() ** 2)
        self._counts = np.bincount(patch, minlength=len(self._patches)).astype(np.int32)
        self._firsts = (np.cumsum(self._counts) - self._counts).astype(np.int32)
        self._stars = Mesh(stars[np.argsort(patch, kind="stable")], GL.GL_POINTS)
        self._milky_way = LazyArray(sky.milky_way, seed)
        self._picture: Texture | None = None

    def draw(self, gpu: GpuCache, state: RenderState) -> None:
        lens = state.lens
        lens.look(lens.position)
        if (
            not self._picture
            and (texels := self._milky_way.get(state.wait_for_textures)) is not None
        ):
            self._picture = Texture.of("picture", texels, GL.GL_REPEAT)
        if self._picture:
            # On llvmpipe every pixel is dear. So the band covers only its own part of the sky,
            # and is filtered only where its texels would show.
            self._picture.filter(1.6 * lens.pixel * state.samples < sky.TEXEL)
            gpu.program("place", "band", f"SPACE vec3{SPACE}").use(size=1.0)
            gpu.mesh(sky.band).draw()
        GL.glEnable(GL.GL_BLEND)
        pixels = max(state.zoom, 0.7 * state.samples)  # in a small picture they stay visible
        gpu.program("stars", "stars").use(viewport=lens.viewport, pixels=pixels)
        seen = np.inner(lens.sides, self._patches).max(axis=0) < self._reach
        self._stars.draw_ranges(self._firsts[seen], self._counts[seen])
        GL.glDisable(GL.GL_BLEND)

    def dispose(self) -> None:
        self._milky_way.cancel()
        self._stars.dispose()
        if self._picture:
            self._picture.dispose()
