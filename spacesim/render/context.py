"""Getting an OpenGL context with no window, and saying what to do when there is none."""

import atexit
import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from spacesim.errors import UserError


def no_opengl(reason: object) -> UserError:
    remedy = "Install or update your graphics driver."
    if sys.platform.startswith("linux"):
        remedy = (
            "Install your graphics driver, or Mesa, which needs no GPU:\n"
            "  Debian, Ubuntu: sudo apt install libgl1 libegl1 libgl1-mesa-dri\n"
            "  Fedora: sudo dnf install mesa-libGL mesa-libEGL mesa-dri-drivers"
        )
    return UserError(f"no usable OpenGL 2.1 ({reason}). {remedy}")


def require_opengl() -> None:
    """Fail unless the current context can run the renderer."""
    from OpenGL import GL

    version = (GL.glGetString(GL.GL_VERSION) or b"none").decode()
    if not version[0].isdigit() or version < "2.1":
        raise no_opengl(f"the driver offers {version}")
    if version < "3" and b"GL_ARB_framebuffer_object" not in GL.glGetString(GL.GL_EXTENSIONS):
        raise no_opengl("the driver has no framebuffer objects")


def headless() -> None:
    """Make a context current for the rest of this process."""
    try:
        if sys.platform == "darwin":
            from OpenGL.CGL import headless_context
        elif sys.platform == "win32":
            from OpenGL.WGL.offscreen import headless_context
        else:
            headless_context = _egl_context
        stack = ExitStack()
        stack.enter_context(headless_context())
        atexit.register(stack.close)
        require_opengl()
    except UserError:
        raise
    except Exception as error:  # a missing library shows as nearly any kind of error
        raise no_opengl(error) from None


@contextmanager
def _egl_context() -> Iterator[None]:
    from OpenGL import EGL
    from OpenGL.EGL.devices import devices
    from OpenGL.EGL.EXT.platform_base import eglGetPlatformDisplayEXT
    from OpenGL.EGL.EXT.platform_device import EGL_PLATFORM_DEVICE_EXT

    wanted = (EGL.EGLint * 5)(
        EGL.EGL_SURFACE_TYPE, EGL.EGL_PBUFFER_BIT,
        EGL.EGL_RENDERABLE_TYPE, EGL.EGL_OPENGL_BIT,
        EGL.EGL_NONE,
    )  # fmt: skip
    software_first = bool(os.environ.get("LIBGL_ALWAYS_SOFTWARE"))
    for device in sorted(devices(), key=lambda device: device.software != software_first):
        display = eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, device.handle, None)
        config, count = EGL.EGLConfig(), EGL.EGLint()
        with suppress(EGL.EGLError):
            if (
                EGL.eglInitialize(display, None, None)
                and EGL.eglBindAPI(EGL.EGL_OPENGL_API)
                and EGL.eglChooseConfig(display, wanted, ctypes.byref(config), 1, count)
                and count.value
                and (context := EGL.eglCreateContext(display, config, EGL.EGL_NO_CONTEXT, None))
                and EGL.eglMakeCurrent(display, EGL.EGL_NO_SURFACE, EGL.EGL_NO_SURFACE, context)
            ):
                break
    else:
        raise no_opengl("EGL found no device that works")
    yield
