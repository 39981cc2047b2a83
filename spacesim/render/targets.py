"""Framebuffers to draw into, and the copying of pictures between them."""

from collections.abc import Iterator
from contextlib import contextmanager

from OpenGL import GL

from spacesim.errors import UserError
from spacesim.render.camera import Box
from spacesim.render.gpu import Texture
from spacesim.types import Size

Corners = tuple[int, int, int, int]  # x and y of one corner, and of the opposite one


@contextmanager
def scissored(box: Box) -> Iterator[None]:
    """Within the block, draw, clear and copy nothing outside the box."""
    GL.glEnable(GL.GL_SCISSOR_TEST)
    GL.glScissor(*box)
    try:
        yield
    finally:
        GL.glDisable(GL.GL_SCISSOR_TEST)


def _corners(box: Box, samples: int = 1) -> Corners:
    left, bottom, width, height = (samples * part for part in box)
    return left, bottom, left + width, bottom + height


def _blit(source: int, taken: Corners, destination: int, filled: Corners) -> None:
    """Copy a rectangle from one framebuffer to another, and leave the destination bound."""
    shrinks = taken[2] - taken[0] > filled[2] - filled[0]
    GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, source)
    GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, destination)
    GL.glBlitFramebuffer(
        *taken, *filled, GL.GL_COLOR_BUFFER_BIT, GL.GL_LINEAR if shrinks else GL.GL_NEAREST
    )
    GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, destination)


class Framebuffer:
    """An OpenGL framebuffer. Its textures are remade only when its size changes."""

    def __init__(self) -> None:
        self.id, self.size = int(GL.glGenFramebuffers(1)), (0, 0)
        self.color = Texture("picture", GL.GL_TEXTURE_2D)

    def bind(self, size: Size) -> None:
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.id)
        if size == self.size:
            return
        self.size = size
        self._make_textures()
        status = GL.glCheckFramebufferStatus(GL.GL_FRAMEBUFFER)
        if GL.glGetError() or status != GL.GL_FRAMEBUFFER_COMPLETE:
            self.size = (0, 0)
            raise UserError(f"this OpenGL cannot draw a picture of {size[0]}x{size[1]}")

    def _make_textures(self) -> None:
        raise NotImplementedError

    def _attach(self, texture: Texture, place: int, stored: int, given: int) -> None:
        kind = GL.GL_TEXTURE_2D
        texture.bind()
        GL.glTexImage2D(kind, 0, stored, *self.size, 0, given, GL.GL_UNSIGNED_BYTE, None)
        GL.glFramebufferTexture2D(GL.GL_FRAMEBUFFER, place, kind, texture.id, 0)


class RenderTarget(Framebuffer):
    """A framebuffer to draw into, with a colour and a depth texture."""

    def __init__(self) -> None:
        super().__init__()
        self.depth = Texture("depths", GL.GL_TEXTURE_2D, smooth=False)

    def _make_textures(self) -> None:
        self._attach(self.color, GL.GL_COLOR_ATTACHMENT0, GL.GL_RGBA8, GL.GL_RGBA)
        self._attach(
            self.depth, GL.GL_DEPTH_ATTACHMENT, GL.GL_DEPTH_COMPONENT24, GL.GL_DEPTH_COMPONENT
        )

    def copy_to(self, framebuffer: int, box: Box, samples: int) -> None:
        """Fill a box of a framebuffer that is `samples` times smaller."""
        _blit(self.id, _corners(box, samples), framebuffer, _corners(box))


class KeptPicture(Framebuffer):
    """A picture that is shown many times. It is stored as a window's is: top row and blue first.

    Mesa's software renderer then copies it as plain memory, which is fifty times as fast.
    """

    def _make_textures(self) -> None:
        self._attach(self.color, GL.GL_COLOR_ATTACHMENT0, GL.GL_RGBA, GL.GL_BGRA)

    def _upside_down(self, box: Box) -> Corners:
        left, bottom, right, top = _corners(box)
        return left, self.size[1] - bottom, right, self.size[1] - top

    def take(self, source: RenderTarget, box: Box, samples: int) -> None:
        """Fill a box from a picture that is `samples` times larger."""
        _blit(source.id, _corners(box, samples), self.id, self._upside_down(box))

    def copy_to(self, framebuffer: int, box: Box) -> None:
        _blit(self.id, self._upside_down(box), framebuffer, _corners(box))
