"""Draws a simulation, to the window or to an image."""

from functools import partial
from typing import NamedTuple

from OpenGL import GL
from PIL import Image, features

from spacesim.flight.simulation import Simulation, View
from spacesim.render.bodies.base import Moment
from spacesim.render.bodies.julia import JuliaLayer
from spacesim.render.gpu import Target
from spacesim.render.hud import Hud
from spacesim.render.kit import Kit
from spacesim.render.lens import Lens
from spacesim.render.overlay import Overlay
from spacesim.render.stage import Stage

Size = tuple[int, int]
SUPERSAMPLED_UP_TO = 3840 * 2160  # pixels


class Quality(NamedTuple):
    samples: int = 2  # drawn along each side of a pixel: the antialiasing of straight edges
    coarseness: int = 1  # pixels along each side of a fractal's ray
    patient: bool = False  # wait for textures that are still being made


BEST = Quality(patient=True)


class Renderer:
    """Belongs to the OpenGL context that is current when it is made."""

    def __init__(self) -> None:
        while GL.glGetError():  # pyglet asks a 2.1 context what only 3.0 can answer
            pass
        self.name = GL.glGetString(GL.GL_RENDERER).decode()
        self.drew_fractals = False
        self._largest = int(GL.glGetIntegerv(GL.GL_MAX_TEXTURE_SIZE))
        self._kit = Kit()
        self._hud = Hud(self._kit)
        self._stage: Stage | None = None
        self._large, self._image = Target(), Target()
        self._layers = JuliaLayer(), JuliaLayer()
        GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)  # colours are premultiplied
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glEnable(GL.GL_VERTEX_PROGRAM_POINT_SIZE)
        GL.glEnable(GL.GL_POINT_SPRITE)  # or a point is snapped to whole pixels
        GL.glDisable(GL.GL_DITHER)
        GL.glPixelStorei(GL.GL_PACK_ALIGNMENT, 1)
        GL.glPixelStorei(GL.GL_UNPACK_ALIGNMENT, 1)

    def draw(
        self,
        sim: Simulation,
        view: View,
        size: Size,
        overlay: Overlay | None,
        quality: Quality = BEST,
        framebuffer: int = 0,
    ) -> None:
        """Draw a frame, with the HUD if there is an overlay."""
        if self._stage is None or self._stage.scene is not sim.scene:
            if self._stage:
                self._stage.delete()
            self._stage = Stage(sim.scene, self._kit)
        width, height = size
        fits = width * height <= SUPERSAMPLED_UP_TO and 2 * max(size) <= self._largest
        samples = quality.samples if fits else 1
        if samples > 1:
            self._large.bind((width * samples, height * samples))
        home = self._large.id if samples > 1 else framebuffer
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, home)
        GL.glClearColor(*self._stage.background, 1)
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)

        self.drew_fractals = False
        lenses: list[Lens | None] = []
        for n, (_, matrix) in enumerate(view.panes):
            left, right = (width * edge // len(view.panes) for edge in (n, n + 1))
            if matrix is None or left == right:
                lenses.append(None)
                continue
            viewport = left * samples, 0, (right - left) * samples, height * samples
            lens = Lens(matrix, view.position, sim.flight.fov, viewport)
            moment = Moment(lens, sim, view.seconds, samples, quality.patient)
            sets = self._stage.fractals(moment)
            self.drew_fractals |= bool(sets)
            layer = partial(self._layers[n].draw, self._kit, moment, sets, quality.coarseness, home)
            self._stage.draw(moment, layer)
            lenses.append(lens.resized((left, 0, right - left, height)))

        if samples > 1:
            GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, framebuffer)
            GL.glBlitFramebuffer(
                0, 0, *self._large.size, 0, 0, *size, GL.GL_COLOR_BUFFER_BIT, GL.GL_LINEAR
            )
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, framebuffer)
        if overlay:
            self._hud.draw(sim, view, lenses, size, overlay)
        if error := GL.glGetError():
            raise RuntimeError(f"OpenGL error {error:#x}; SPACESIM_GL_DEBUG=1 shows the call")

    def image(
        self, sim: Simulation, view: View, size: Size, overlay: Overlay | None
    ) -> Image.Image:
        """A frame at the best quality, whatever it takes."""
        self._image.bind(size)
        self.draw(sim, view, size, overlay, BEST, self._image.id)
        data = GL.glReadPixels(0, 0, *size, GL.GL_RGB, GL.GL_UNSIGNED_BYTE)
        image = Image.frombytes("RGB", size, bytes(data), "raw", "RGB", 0, -1)
        version = GL.glGetString(GL.GL_VERSION).decode()
        image.info["Renderer"] = f"{self.name}, OpenGL {version}"
        image.info["FreeType"] = features.version("freetype2")
        return image
