"""Shows pictures in a window that the driver has made multisampled, though we did not ask for it.

OpenGL cannot scale a picture as it copies it into such a window, and some drivers copy none at all.
So everything is drawn into a plain framebuffer, which then covers the window as a texture.
"""

from OpenGL import GL

from spacesim.app.screen.request import Output
from spacesim.render.renderer import Renderer
from spacesim.render.targets import KeptPicture, RenderTarget
from spacesim.types import Size


def is_multisampled(framebuffer: int) -> bool:
    GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, framebuffer)
    return bool(GL.glGetIntegerv(GL.GL_SAMPLE_BUFFERS))


class BackBuffer:
    """A plain framebuffer that takes the place of the window's. Draw to its `output`."""

    def __init__(self, renderer: Renderer, window: Output) -> None:
        self._renderer, self._window = renderer, window
        self._target, self._picture = RenderTarget(), KeptPicture()
        self.output = window._replace(flip=self._flip, framebuffer=self._target.id)

    def resize(self, size: Size) -> None:
        self._picture.bind(size)
        self._target.bind(size)

    def _flip(self) -> None:
        self._picture.take(self._target, (0, 0, *self._target.size), samples=1)
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self._window.framebuffer)
        self._renderer.blend_over(self._picture, opacity=1.0)
        self._window.flip()
