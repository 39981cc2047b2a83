"""Loads OpenGL, and says what to do when there is none that will serve."""

import os
import sys
from functools import cache
from importlib import import_module

from spacesim.errors import UserError

# Settings that choose a driver or hide one. If one is set, it is the likelier cause.
OVERRIDES = (
    "PYOPENGL_PLATFORM",
    "MESA_GL_VERSION_OVERRIDE",
    "MESA_LOADER_DRIVER_OVERRIDE",
    "GALLIUM_DRIVER",
    "LIBGL_ALWAYS_INDIRECT",
    "LIBGL_DRIVERS_PATH",
    "__EGL_VENDOR_LIBRARY_FILENAMES",
    "__GLX_VENDOR_LIBRARY_NAME",
)


def no_opengl(reason: object) -> UserError:
    """Return the error for a machine with no OpenGL that can draw our pictures."""
    remedy = "Install or update your graphics driver."
    if sys.platform.startswith("linux"):
        remedy = (
            "Install your graphics driver, or Mesa, which needs no GPU:\n"
            "  Debian, Ubuntu: sudo apt install libgl1 libegl1 libgl1-mesa-dri\n"
            "  Fedora: sudo dnf install mesa-libGL mesa-libEGL mesa-dri-drivers"
        )
    elif sys.platform == "win32":
        remedy = (
            "Windows has only OpenGL 1.1 of its own. Install your graphics driver, or Mesa, which "
            "needs no GPU:\n"
            "  1. Download and unpack a release from https://github.com/pal1000/mesa-dist-win\n"
            "  2. Run its systemwidedeploy.cmd as an administrator, and choose the core desktop "
            "OpenGL drivers"
        )
    if settings := [f"{name}={os.environ[name]}" for name in OVERRIDES if os.environ.get(name)]:
        remedy = f"First try without {' and '.join(settings)}. If that does not help: {remedy}"
    return UserError(f"no usable OpenGL 2.1 ({reason}). {remedy}")


@cache
def configure_libraries() -> None:
    """Set pyglet's and PyOpenGL's options for the process. Call this before importing their GL."""
    import OpenGL
    import pyglet

    pyglet.options["shadow_window"] = False  # it would be a core profile, with no modelview stack
    pyglet.options["debug_gl"] = False
    # PyOpenGL's check after each call would double the cost of a frame. The renderer checks once
    # a frame; set SPACESIM_GL_DEBUG=1 to learn which call it was.
    OpenGL.ERROR_CHECKING = bool(os.environ.get("SPACESIM_GL_DEBUG"))


def load_opengl() -> None:
    configure_libraries()
    try:
        import_module("OpenGL.GL")
    except Exception as error:  # a missing library shows as nearly any kind of error
        raise no_opengl(f"its library does not load: {error}") from None


def require_opengl() -> None:
    """Fail unless the current context can run the renderer."""
    from OpenGL import GL

    version = (GL.glGetString(GL.GL_VERSION) or b"none").decode()
    if not version[0].isdigit() or version < "2.1":
        raise no_opengl(f"the driver offers {version}")
    if version < "3" and b"GL_ARB_framebuffer_object" not in GL.glGetString(GL.GL_EXTENSIONS):
        raise no_opengl("the driver has no framebuffer objects")
