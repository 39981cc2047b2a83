"""A pyglet window with an OpenGL 2.1 context. Every use of pyglet's private parts is here."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyglet
import pyglet.window

from spacesim.app.layouts import X11_PLACES
from spacesim.render.context import require_opengl


class Window(pyglet.window.Window):  # type: ignore[misc]
    on_frame: Callable[[], None] | None = None
    by_position = True

    def draw(self, dt: float) -> None:
        if self.on_frame:
            self.on_frame()

    # The stock window compiles GLSL 3.30 shaders and feeds them in these three methods, which
    # fails on a true 2.1 context such as macOS gives.

    def _create_projection(self) -> None:
        pass

    def _on_internal_resize(self, width: int, height: int) -> None:
        self.dispatch_event("on_resize", width, height)

    def _on_internal_scale(self, scale: float, dpi: int) -> None:
        self.dispatch_event("on_scale", scale, dpi)

    def _event_text_symbol(self, event: Any) -> tuple[None, int]:
        """On X11, name a key by its place. The stock name changes with Shift and the layout."""
        keycode = event.xkey.keycode
        symbol = self.engraving(keycode)
        if keycode in X11_PLACES and (self.by_position or symbol > 0xFF):
            return None, ord(X11_PLACES[keycode])
        return None, symbol

    @property
    def on_x11(self) -> bool:
        return hasattr(self, "_x_display")

    def engraving(self, keycode: int) -> int:
        """The X11 keysym of a key with no modifier; on the keypad, of its digit."""
        from pyglet.libs.x11 import xlib

        plain, shifted = (xlib.XKeycodeToKeysym(self._x_display, keycode, n) for n in (0, 1))
        keypad = pyglet.window.key.NUM_0 <= shifted <= pyglet.window.key.NUM_9
        return int(shifted if keypad else plain)

    def on_mouse_leave(self, x: float, y: float) -> None:
        """On X11 capturing the mouse counts as leaving, and pyglet would drop its next move."""
        self._mouse_in_window = getattr(self, "_mouse_exclusive", False)

    def set_fullscreen(self, fullscreen: bool = True) -> None:
        super().set_fullscreen(fullscreen)
        self.set_icon(_icon())  # on X11 it is a new window

    def forget_keys(self) -> None:
        """pyglet takes a key that was released elsewhere for still down, and drops its press."""
        getattr(self, "pressed_keys", set()).clear()


def _icon(side: int = 64) -> Any:
    """A ringed planet."""
    x, y = np.meshgrid(*[np.linspace(-1, 1, side)] * 2)
    along, across = 0.94 * x + 0.34 * y, 0.94 * y - 0.34 * x
    ball = np.clip((0.58 - np.hypot(x, y)) * side / 2, 0, 1)
    ring = np.clip((0.13 - abs(np.hypot(along, across * 3) - 0.85)) * side / 4, 0, 1)
    ring *= np.where(across > 0, 1 - ball, 1)
    color = np.multiply.outer(0.75 + 0.4 * (y - x) / 2, (70, 170, 255))
    color += (np.array((255, 205, 110)) - color) * np.maximum(ring, 1 - ball)[..., None]
    pixels = np.dstack([color, 255 * np.maximum(ball, ring)]).clip(0, 255).astype(np.uint8)
    return pyglet.image.ImageData(side, side, "RGBA", pixels.tobytes())


def make_window(size: tuple[int, int], fullscreen: bool, vsync: bool) -> Window:
    config = pyglet.gl.Config(major_version=2, minor_version=1, double_buffer=True, depth_size=24)
    window = Window(*size, caption="spacesim", resizable=True, config=config, vsync=vsync)
    require_opengl()
    pyglet.clock.schedule_once(lambda _: window.set_icon(_icon()), 0.2)  # after the first frame
    if fullscreen:
        window.set_fullscreen(True)
    return window
