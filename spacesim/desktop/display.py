"""Opens our window, or says why that cannot be done."""

import os
import sys
from ctypes import c_int
from typing import TYPE_CHECKING

import pyglet

from spacesim.command_lines import offered_command
from spacesim.desktop.opengl import configure_libraries, load_opengl, no_opengl, require_opengl
from spacesim.errors import UserError
from spacesim.types import Size

if TYPE_CHECKING:
    from spacesim.desktop.window import Window

# pyglet's errors that mean that the driver offers no OpenGL 2.1. They are named, not imported,
# because some exist on one system only.
DRIVER_ERRORS = (
    "NoSuchConfigException",
    "ConfigException",
    "ContextException",
    "MissingFunctionException",
    "GLXInfoException",
    "WGLInfoException",
)


class NoDisplay(UserError):
    """There is nowhere to open a window."""

    def __init__(self, reason: object) -> None:
        render = offered_command("spacesim", "render", "-o", "view.png")
        super().__init__(
            f"there is no display to open a window on ({reason}). `{render}` needs none."
        )


def open_window(
    size: Size | None, fullscreen: bool = False, vsync: bool = True, visible: bool = True
) -> "Window":
    """Open our window. Call this before importing anything that draws, which needs OpenGL."""
    configure_libraries()
    _connect()
    load_opengl()
    try:
        from spacesim.desktop.window import Window

        window = Window(size, vsync, visible)
    except Exception as error:
        no_library = isinstance(error, ImportError) and "GL" in str(error)
        if not no_library and type(error).__name__ not in DRIVER_ERRORS:
            raise
        raise no_opengl(str(error) or "the display offers no fitting pixel format") from None
    require_opengl()
    pyglet.clock.schedule_once(window.show_icon, 0.2)  # after the first frame
    if fullscreen:
        window.toggle_fullscreen()
    return window


def _connect() -> None:
    """Connect to the display, or raise NoDisplay."""
    if sys.platform.startswith("linux") and not os.environ.get("DISPLAY"):
        raise NoDisplay("DISPLAY is not set")
    try:
        display = pyglet.display.get_display()
    except Exception as error:
        raise NoDisplay(str(error).replace("None", os.environ.get("DISPLAY", ""))) from None
    if sys.platform not in ("win32", "cygwin", "darwin"):
        from pyglet.libs.x11 import xlib

        if not xlib.XQueryExtension(display._display, b"GLX", c_int(), c_int(), c_int()):
            raise NoDisplay(f"{os.environ.get('DISPLAY')} has no GLX extension, which OpenGL needs")
