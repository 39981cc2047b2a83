"""The Milky Way and the stars: turned by the camera's matrix, and never moved."""

import numpy as np
from OpenGL import GL

from spacesim.render.bodies.base import RenderState
from spacesim.render.cache import GpuCache
from spacesim.render.gpu import Mesh, Texture
from spacesim.world.generated import sky
from spacesim.world.generated.cache import LazyArray
from spacesim.world.mesh import POSITION

SPACE = (2 / 255, 3 / 255, 7 / 255)


class SkyDrawing:
    """The Milky Way as a textured band, and the stars as points."""

    def __init__(self, seed: int) -> None:
        stars = sky.stars(seed)
        self._stars = Mesh(stars, GL.GL_POINTS)
        self._directions = np.ascontiguousarray(stars[:, POSITION].T)
        self._milky_way = LazyArray(sky.milky_way, seed)
        self._picture: Texture | None = None

    def draw(self, gpu: GpuCache, state: RenderState) -> None:
        lens = state.lens
        lens.look(lens.position)
        if not self._picture and (texels := self._milky_way.get(state.exact)) is not None:
            self._picture = Texture.of("picture", texels, GL.GL_REPEAT)
        if self._picture:
            # On llvmpipe every pixel is dear. So the band covers only its own part of the sky,
            # and is filtered only where its texels would show.
            self._picture.filter(1.6 * lens.pixel * state.samples < sky.TEXEL)
            margin = [] if state.exact else [f"MARGIN {sky.MARGIN}"]
            gpu.program("place", "band", f"SPACE vec3{SPACE}", *margin).use(size=1.0)
            gpu.mesh(sky.band, not state.exact).draw()
        GL.glEnable(GL.GL_BLEND)
        pixels = max(state.zoom, 0.7 * state.samples)  # in a small picture they stay visible
        gpu.program("stars", "stars").use(viewport=lens.viewport, pixels=pixels)
        occluder = state.occluder and state.occluder._replace(distance=0.0)  # stars are behind all
        self._stars.draw_chosen(lens.frustum.visible(self._directions, occluder))
        GL.glDisable(GL.GL_BLEND)

    def dispose(self) -> None:
        self._milky_way.cancel()
        self._stars.dispose()
        if self._picture:
            self._picture.dispose()
