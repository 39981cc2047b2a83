"""One file for each toolkit, which translates its events into ours. Read pygame.py first.

No toolkit is imported until a window of it is given.
"""

from typing import Any

from spacesim.input.toolkits.qt import QtWindow, qt_binding
from spacesim.input.window import HostWindow

KINDS_OF_WINDOW = (
    "a pyglet window, a QWidget or QWindow of PySide6 or PyQt6, a canvas of rendercanvas (as pygfx "
    "uses), a GLFW window, or pygame's display or Window"
)


def host_window(window: Any) -> HostWindow:
    """Return the translator for a window. ValueError lists the kinds of window that there are."""
    classes = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(window).__mro__}
    packages, names = {package for package, _ in classes}, {name for _, name in classes}
    if ("rendercanvas", "BaseRenderCanvas") in classes:  # which may be a QWidget too
        from spacesim.input.toolkits.rendercanvas import CanvasWindow

        return CanvasWindow(window)
    if qt_binding(window):
        return QtWindow(window)
    if "LP__GLFWwindow" in names and window:
        from spacesim.input.toolkits.glfw import GlfwWindow

        return GlfwWindow(window)
    if "pygame" in packages and not names.isdisjoint({"Surface", "Window"}):
        from spacesim.input.toolkits.pygame import PygameWindow

        return PygameWindow(window)
    if (
        hasattr(window, "dispatch_event")
        and hasattr(window, "set_exclusive_mouse")
        and not isinstance(window, type)
    ):
        from spacesim.input.toolkits.pyglet import PygletWindow

        return PygletWindow(window)
    raise ValueError(f"the window must be {KINDS_OF_WINDOW}; not {window!r:.80}")
