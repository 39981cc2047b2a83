"""Windows, OpenGL contexts and signals: all that differs between the operating systems.

Read system.py first. x11.py, windows.py and macos.py override parts of it, for each system.
places.py has their numbers for the keys. window.py and display.py open our window, event_loop.py
runs its loop, and context.py draws without one. opengl.py loads the libraries, and signals.py has
the ways in which a program is asked to end.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from spacesim.desktop.system import System


def this_system() -> "type[System]":
    """Return the class for this system. It is the choice that pyglet makes for its windows."""
    import pyglet

    if pyglet.options["headless"]:
        from spacesim.desktop.system import System

        return System
    if pyglet.compat_platform == "darwin":
        from spacesim.desktop.macos import MacOS

        return MacOS
    if pyglet.compat_platform in ("win32", "cygwin"):
        from spacesim.desktop.windows import Windows

        return Windows
    from spacesim.desktop.x11 import X11

    return X11
