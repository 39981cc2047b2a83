"""Makes an OpenGL context with no window."""

import atexit
import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress

from spacesim.desktop.opengl import load_opengl, no_opengl, require_opengl


def headless() -> None:
    """Make a context current for the rest of this process."""
    load_opengl()
    stack = ExitStack()
    atexit.register(stack.close)
    try:
        stack.enter_context(_windowless_context())
    except Exception as error:  # a missing library shows as nearly any kind of error
        from spacesim.desktop.display import NoDisplay, open_window

        try:  # a window that is never shown will do, where there is a display
            stack.callback(open_window((1, 1), vsync=False, visible=False).close)
        except NoDisplay:
            raise no_opengl(f"{error}, and there is no display to draw through") from None
    require_opengl()


def _windowless_context() -> AbstractContextManager[object]:
    context: AbstractContextManager[object]
    if sys.platform == "darwin":
        from OpenGL.CGL import headless_context

        context = headless_context(profile="legacy")
    elif sys.platform == "win32":
        from OpenGL.WGL.offscreen import headless_context

        # The default is a core profile, which has no modelview stack.
        context = headless_context(profile="legacy", version=(2, 1))
    else:
        context = _egl_context()
    return context


@contextmanager
def _egl_context() -> Iterator[None]:
    """Make a context current on the first EGL device that works."""
    from OpenGL import EGL
    from OpenGL.EGL.devices import devices
    from OpenGL.EGL.EXT.platform_base import eglGetPlatformDisplayEXT
    from OpenGL.EGL.EXT.platform_device import EGL_PLATFORM_DEVICE_EXT

    surface = EGL.EGL_SURFACE_TYPE, EGL.EGL_PBUFFER_BIT
    renderable = EGL.EGL_RENDERABLE_TYPE, EGL.EGL_OPENGL_BIT
    wanted = (EGL.EGLint * 5)(*surface, *renderable, EGL.EGL_NONE)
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
        raise OSError("EGL found no device that works")
    yield
