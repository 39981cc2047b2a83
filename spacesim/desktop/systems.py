"""Which system this is."""

import pyglet

from spacesim.desktop.system import System


def this_system() -> type[System]:
    """The same choice that pyglet makes for its windows."""
    if pyglet.options["headless"]:
        return System
    if pyglet.compat_platform == "darwin":
        from spacesim.desktop.macos import MacOS

        return MacOS
    if pyglet.compat_platform in ("win32", "cygwin"):
        from spacesim.desktop.windows import Windows

        return Windows
    from spacesim.desktop.x11 import X11

    return X11
