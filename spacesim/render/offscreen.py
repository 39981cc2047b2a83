"""The renderer for pictures with no window."""

from functools import cache
from typing import TYPE_CHECKING

from spacesim.desktop.context import headless

if TYPE_CHECKING:
    from spacesim.render.renderer import Renderer


@cache
def offscreen() -> "Renderer":
    """One for the whole process. OpenGL is first touched here, where its absence is explained."""
    headless()
    from spacesim.render.renderer import Renderer

    return Renderer()
