"""Draws a frame: a scene from one or two cameras."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from OpenGL import GL
from PIL import Image, features

from spacesim.render.bodies.base import RenderState
from spacesim.render.bodies.julia import JuliaLayer
from spacesim.render.cache import GpuCache
from spacesim.render.gpu import RenderTarget
from spacesim.render.lens import Lens
from spacesim.render.scene import SceneDrawing
from spacesim.world.frame import Frame
from spacesim.world.scene import Scene

Size = tuple[int, int]
# Draws over the finished picture. It is given each pane's lens, or None for an empty pane.
DrawOver = Callable[[list[Lens | None]], None]
SUPERSAMPLED_UP_TO = 3840 * 2160  # pixels


class Quality(NamedTuple):
    samples: int = 2  # drawn along each side of a pixel: the antialiasing of straight edges
    coarseness: int = 1  # pixels along each side of a fractal's ray
    exact: bool = False  # as the baselines were drawn: it waits for textures, and cuts no corner


BEST = Quality(exact=True)


def _vertical_fov(frame: Frame, aspect: float) -> float:
    if aspect >= frame.aspect:
        return frame.fov
    return 2 * math.degrees(
        math.atan(math.tan(math.radians(frame.fov) / 2) * frame.aspect / aspect)
    )


class Renderer:
    """Belongs to the OpenGL context that is current when it is made."""

    def __init__(self) -> None:
        while GL.glGetError():  # pyglet asks a 2.1 context what only 3.0 can answer
            pass
        self.name = GL.glGetString(GL.GL_RENDERER).decode()
        self.drew_fractals = False
        self.gpu = GpuCache()
        self._largest = int(GL.glGetIntegerv(GL.GL_MAX_TEXTURE_SIZE))
        self._drawing: SceneDrawing | None = None
        self._large, self._image = RenderTarget(), RenderTarget()
        self._layers = JuliaLayer(), JuliaLayer()
        GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)  # colours are premultiplied
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glEnable(GL.GL_VERTEX_PROGRAM_POINT_SIZE)
        GL.glDisable(GL.GL_DITHER)
        GL.glPixelStorei(GL.GL_PACK_ALIGNMENT, 1)
        GL.glPixelStorei(GL.GL_UNPACK_ALIGNMENT, 1)

    def _drawing_of(self, scene: Scene) -> SceneDrawing:
        """The latest scene stays on the GPU."""
        if self._drawing and self._drawing.scene is not scene and self._drawing.scene != scene:
            self._drawing.dispose()
            self._drawing = None
        self._drawing = self._drawing or SceneDrawing(scene, self.gpu)
        return self._drawing

    def draw(
        self,
        frame: Frame,
        size: Size,
        quality: Quality = BEST,
        framebuffer: int = 0,
        draw_over: DrawOver | None = None,
    ) -> None:
        self.gpu.begin_frame()
        drawing = self._drawing_of(frame.scene)
        highlighted = None if frame.highlighted is None else drawing.scene.body[frame.highlighted]
        width, height = size
        fits = width * height <= SUPERSAMPLED_UP_TO and 2 * max(size) <= self._largest
        samples = quality.samples if fits else 1
        if samples > 1:
            self._large.bind((width * samples, height * samples))
        target = self._large.id if samples > 1 else framebuffer
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, target)
        GL.glClearColor(*drawing.background, 1)
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)

        self.drew_fractals = False
        lenses: list[Lens | None] = []
        for n, (_, position, matrix, ship) in enumerate(frame.panes):
            left, right = (width * edge // len(frame.panes) for edge in (n, n + 1))
            if matrix is None or left == right:
                lenses.append(None)
                continue
            viewport = left * samples, 0, (right - left) * samples, height * samples
            lens = Lens(matrix, position, _vertical_fov(frame, width / height), viewport)
            state = RenderState(lens, frame, ship, highlighted, samples, quality.exact)
            sets = drawing.fractals(state)
            self.drew_fractals |= bool(sets)
            layer = partial(self._layers[n].draw, self.gpu, state, sets, quality.coarseness, target)
            drawing.draw(state, layer)
            lenses.append(lens.resized((left, 0, right - left, height)))

        if samples > 1:
            GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, framebuffer)
            GL.glBlitFramebuffer(
                0, 0, *self._large.size, 0, 0, *size, GL.GL_COLOR_BUFFER_BIT, GL.GL_LINEAR
            )
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, framebuffer)
        if draw_over:
            draw_over(lenses)
        if error := GL.glGetError():
            raise RuntimeError(f"OpenGL error {error:#x}; SPACESIM_GL_DEBUG=1 shows the call")

    def image(self, frame: Frame, size: Size, draw_over: DrawOver | None = None) -> Image.Image:
        """The frame at the best quality, however long that takes."""
        self._image.bind(size)
        self.draw(frame, size, BEST, self._image.id, draw_over)
        data = GL.glReadPixels(0, 0, *size, GL.GL_RGB, GL.GL_UNSIGNED_BYTE)
        image = Image.frombytes("RGB", size, bytes(data), "raw", "RGB", 0, -1)
        version = GL.glGetString(GL.GL_VERSION).decode()
        image.info["Renderer"] = f"{self.name}, OpenGL {version}"
        image.info["FreeType"] = features.version("freetype2")
        return image
