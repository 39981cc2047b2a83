"""Our own pyglet window, with an OpenGL 2.1 context."""

from typing import Any

import numpy as np
import pyglet
import pyglet.window

from spacesim.defaults import PICTURE_SIZE
from spacesim.desktop import this_system
from spacesim.types import Size

SCREEN_SHARE = 0.9  # the most of the screen's width or height that a scaled-up window takes
Place = tuple[float, float]  # in shares of the window's width and height, from its top left corner


def default_zoom(screen: Size, scale: float) -> float:
    """Return the factor on PICTURE_SIZE: the desktop's scale, as far as the screen has room."""
    room = min(screen[0] / PICTURE_SIZE[0], screen[1] / PICTURE_SIZE[1])
    return min(room, max(1.0, min(scale, SCREEN_SHARE * room)))


class Window(pyglet.window.Window):  # type: ignore[misc]
    """Our own window. With no `size`, it takes the default size for this screen."""

    def __init__(self, size: Size | None, vsync: bool, visible: bool) -> None:
        system, screen = this_system(), pyglet.display.get_display().get_default_screen()
        scale = system.screen_scale(screen)
        self._zoom = 1.0 if size else default_zoom((screen.width, screen.height), scale)
        super().__init__(
            *(round(side * self._zoom) for side in size or PICTURE_SIZE),
            caption="spacesim",
            resizable=True,
            visible=visible,
            vsync=vsync,
            screen=screen,
            config=pyglet.gl.Config(
                major_version=2, minor_version=1, double_buffer=True, depth_size=24
            ),
        )
        self.system = system(self)
        self.system.keep_vsync()

    def nominal_size(self) -> Size:
        return self.system.nominal_size(max(1.0, self._zoom))

    def place_of(self, x: float, y: float) -> Place:
        """Return the place of a mouse event, whatever the system's unit."""
        width, height = self.get_size()
        return x / width, 1 - y / height

    def refresh_rate(self) -> float:
        """Return the refresh rate of the window's first screen, or 60 if that is not known."""
        try:
            rate = float(self.screen.get_mode().rate)
        except Exception:  # no mode, no rate, or no extension to ask
            return 60.0
        return rate if 24 <= rate <= 1000 else 60.0

    def toggle_fullscreen(self) -> None:
        self.system.set_fullscreen(not self.fullscreen)
        self.system.keep_vsync()
        self.show_icon()  # on X11 it is a new window

    def show_icon(self, *_: object) -> None:
        self.set_icon(_icon())

    def draw(self, dt: float) -> None:
        """Do nothing. pyglet calls this during a window's drag, but we draw by the clock."""

    def on_key_press(self, symbol: int, modifiers: int) -> None:
        """Do nothing. pyglet's own handler would close on Esc, whatever the key file says."""

    # The stock window compiles GLSL 3.30 shaders and feeds them in these three methods, which
    # fails on a true 2.1 context such as macOS gives.

    def _create_projection(self) -> None:
        pass

    def _on_internal_resize(self, width: int, height: int) -> None:
        self.dispatch_event("on_resize", width, height)

    def _on_internal_scale(self, scale: float, dpi: int) -> None:
        self.dispatch_event("on_scale", scale, dpi)


def _icon(side: int = 64) -> Any:
    """Return a ringed planet."""
    x, y = np.meshgrid(*[np.linspace(-1, 1, side)] * 2)
    along, across = 0.94 * x + 0.34 * y, 0.94 * y - 0.34 * x
    ball = np.clip((0.58 - np.hypot(x, y)) * side / 2, 0, 1)
    ring = np.clip((0.13 - abs(np.hypot(along, across * 3) - 0.85)) * side / 4, 0, 1)
    ring *= np.where(across > 0, 1 - ball, 1)
    color = np.multiply.outer(0.75 + 0.4 * (y - x) / 2, (70, 170, 255))
    color += (np.array((255, 205, 110)) - color) * np.maximum(ring, 1 - ball)[..., None]
    pixels = np.dstack([color, 255 * np.maximum(ball, ring)]).clip(0, 255).astype(np.uint8)
    return pyglet.image.ImageData(side, side, "RGBA", pixels.tobytes())
