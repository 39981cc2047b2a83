"""The Milky Way and the stars: turned by the camera's matrix, and never moved."""

from OpenGL import GL

from spacesim.render.bodies.base import Moment
from spacesim.render.gpu import Mesh, Texture
from spacesim.render.kit import Kit
from spacesim.world import sky
from spacesim.world.store import stored

SPACE = (2 / 255, 3 / 255, 7 / 255)


class SkyDrawing:
    def __init__(self, seed: int) -> None:
        self._stars = Mesh(sky.stars(seed), GL.GL_POINTS)
        self._picture = Texture.of("picture", stored(sky.milky_way, seed), GL.GL_REPEAT)

    def draw(self, kit: Kit, moment: Moment) -> None:
        """The band covers only its own part of the sky: on llvmpipe every pixel is dear."""
        lens = moment.lens
        lens.look(lens.position)
        self._picture.bind()
        kit.program("place", "band", f"SPACE vec3{SPACE}").use(size=1.0)
        kit.mesh(sky.band).draw()
        GL.glEnable(GL.GL_BLEND)
        kit.program("stars", "stars").use(viewport=lens.viewport, pixels=moment.zoom)
        self._stars.draw()
        GL.glDisable(GL.GL_BLEND)

    def delete(self) -> None:
        self._stars.delete()
        self._picture.delete()
