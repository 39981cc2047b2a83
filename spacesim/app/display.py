"""Opening the window, or saying why that cannot be done."""

import os
import sys
from typing import TYPE_CHECKING

import pyglet

from spacesim.errors import UserError
from spacesim.render.context import no_opengl

if TYPE_CHECKING:
    from spacesim.app.window import Window


class NoDisplay(UserError):
    def __init__(self, reason: object) -> None:
        super().__init__(
            f"there is no display to open a window on ({reason}). "
            "`spacesim render -o view.png` needs none."
        )


def open_window(size: tuple[int, int], fullscreen: bool = False, vsync: bool = True) -> "Window":
    """Call this before importing anything that draws: those imports need OpenGL's libraries."""
    if sys.platform.startswith("linux") and not os.environ.get("DISPLAY"):
        raise NoDisplay("DISPLAY is not set")
    try:
        pyglet.display.get_display()
    except Exception as error:
        raise NoDisplay(str(error).replace("None", os.environ.get("DISPLAY", ""))) from None
    try:
        from spacesim.app.window import make_window

        return make_window(size, fullscreen, vsync)
    except UserError:
        raise
    except Exception as error:  # a missing library or driver shows as nearly any kind of error
        raise no_opengl(str(error) or type(error).__name__) from None
