"""The Milky Way and the stars: turned by the camera's matrix, and never moved."""

import numpy as np
from OpenGL import GL

from spacesim.render.bodies.base import RenderState
from spacesim.render.bodies.studio import BackdropDrawing
from spacesim.render.cache import GpuCache
from spacesim.render.gpu import Mesh, Texture
from spacesim.rotation.formulas import Rows, rounded
from spacesim.rotation.vectors import AnyArray
from spacesim.world.generated import sky
from spacesim.world.generated.cache import LazyArray
from spacesim.world.mesh import POSITION
from spacesim.world.scene import Scene

SPACE = (2 / 255, 3 / 255, 7 / 255)


class SkyDrawing:
    """The Milky Way as a textured band, and the stars as points."""

    def __init__(self, stars: AnyArray, milky_way: LazyArray, plane: Rows | None = None) -> None:
        """Upload the stars. `plane` is the galaxy's, if it is not `sky.GALAXY`."""
        self._stars = Mesh(stars, GL.GL_POINTS)
        self._directions = np.ascontiguousarray(stars[:, POSITION].T)
        self._milky_way = milky_way
        self._band_axes = plane and rounded((sky.GALAXY.T @ plane).tolist(), float)
        corners = sky.band(coarse=True)[:, POSITION] @ (self._band_axes or np.eye(3))
        self._band_corners = corners.reshape(-1, 3, 3)  # of each triangle, in the world
        self._picture: Texture | None = None

    def draw(self, gpu: GpuCache, state: RenderState) -> None:
        camera = state.camera
        camera.load_modelview(camera.position, self._band_axes)
        if not self._picture and (texels := self._milky_way.get(state.waits)) is not None:
            self._picture = Texture.of("picture", texels, GL.GL_REPEAT)
        if self._picture:
            # On llvmpipe every pixel is dear. So the band covers only its own part of the sky,
            # and is filtered only where its texels would show.
            self._picture.filter(1.6 * camera.pixel_angle * state.samples < sky.TEXEL)
            margin = [] if state.exact else [f"MARGIN {sky.MARGIN}"]
            gpu.program("place", "band", f"SPACE vec3{SPACE}", *margin).use(size=1.0)
            self._draw_band(gpu, state)
        if self._band_axes:
            camera.load_modelview(camera.position)
        GL.glEnable(GL.GL_BLEND)
        gpu.program("stars", "stars").use(viewport=camera.viewport, pixels=state.star_zoom)
        occluder = state.occluder and state.occluder._replace(distance=0.0)  # stars are behind all
        self._stars.draw_chosen(camera.frustum.visible(self._directions, occluder))
        GL.glDisable(GL.GL_BLEND)

    def _draw_band(self, gpu: GpuCache, state: RenderState) -> None:
        mesh = gpu.mesh(sky.band, not state.exact)
        if state.exact or not state.occluder:
            mesh.draw()
            return
        hidden = self._band_corners @ state.occluder.direction > state.occluder.cosine
        mesh.draw_chosen(np.flatnonzero(np.repeat(~hidden.all(axis=1), 3)))

    def dispose(self) -> None:
        self._milky_way.forget()
        self._stars.dispose()
        if self._picture:
            self._picture.dispose()


def sky_of(scene: Scene) -> SkyDrawing | BackdropDrawing | None:
    if scene.sky == "studio":
        return BackdropDrawing(scene)
    if scene.sky == "stars":
        return SkyDrawing(sky.stars(scene.seed), LazyArray(sky.milky_way, scene.seed))
    if scene.sky == "real":
        from spacesim.sol import galaxy, stars

        return SkyDrawing(stars.stars(), LazyArray(galaxy.real_milky_way), galaxy.PLANE)
    return None
