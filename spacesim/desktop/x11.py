"""Keys, the mouse and a lost display on X11, and on Wayland through Xwayland."""

import os
import re
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from pyglet.libs.x11 import xlib
from pyglet.window import key as symbols

from spacesim.desktop.places import X11_PLACES
from spacesim.desktop.system import Key, KeyListener, System
from spacesim.errors import UserError

# Xlib has one handler for the whole process, which must outlive the window that set it.
_saves: list[Callable[[], None]] = []
_handlers: list[Any] = []


def dpi_in(resources: bytes) -> float:
    """Return the desktop's setting, from the text of X11's resource database."""
    setting = re.search(rb"^(?:Xft[.*]|\*\.?)dpi:[ \t]*(\d+(?:\.\d*)?)", resources, re.M)
    return float(setting[1]) if setting and 24 <= float(setting[1]) <= 960 else 96.0


class X11(System):
    """A pyglet window on an X server."""

    knows_places = True

    def __init__(self, window: Any) -> None:
        super().__init__(window)
        self.listen(on_mouse_leave=self._on_mouse_leave)

    @staticmethod
    def screen_scale(screen: Any) -> float:
        dpi = dpi_in(xlib.XResourceManagerString(screen.display._display) or b"")
        screen.get_dpi = lambda: dpi  # pyglet's own fails on a setting such as 115.2, or 96.0
        return dpi / 96

    def watch_keys(self, listener: KeyListener, release_all: Callable[[], None]) -> None:
        """Take X11's own events, since pyglet's symbols change with Shift and the layout."""

        def on_event(stock: Callable[[Any], None], event: Any) -> None:
            code, modifiers = event.xkey.keycode, self.window._translate_modifiers(event.xkey.state)
            key = Key(code, X11_PLACES.get(code, ""), self._symbol(code))
            if not self._listener(key, event.type == xlib.KeyPress, modifiers):
                stock(event)

        for handlers in (self.window._event_handlers, self.window._view_event_handlers):
            for kind in (xlib.KeyPress, xlib.KeyRelease):
                handlers[kind] = partial(on_event, handlers[kind])
        self._listener = listener
        self.listen(on_deactivate=release_all)

    def _symbol(self, keycode: int) -> int:
        """Return a key's keysym with no modifier. On the keypad, that of its digit."""
        display = self.window._x_display
        plain, shifted = (xlib.XKeycodeToKeysym(display, keycode, level) for level in (0, 1))
        return int(shifted if symbols.NUM_0 <= shifted <= symbols.NUM_9 else plain)

    def characters(self) -> str:
        # Keysyms are characters only up to 0xFF.
        return "".join(chr(min(self._symbol(code), 0x100)) for code in X11_PLACES)

    def _on_mouse_leave(self, x: float, y: float) -> None:
        """Keep the next move, which pyglet would drop: a capture counts as leaving the window."""
        if self.mouse_exclusive:
            self.window._mouse_in_window = True

    def on_termination(self, save: Callable[[], None]) -> None:
        """Save in Xlib's last call before it ends the process, when the X server is lost."""

        def on_lost_display(display: Any) -> int:
            try:
                for each in _saves:
                    each()
            except UserError as error:
                print(f"spacesim: {error}", file=sys.stderr)
            finally:
                print("spacesim: the connection to the display was lost", file=sys.stderr)
                os._exit(2)

        def on_destroyed(event: Any) -> None:
            """Close, because another program has destroyed the window without asking."""
            self.window.dispatch_event("on_close")

        self._on_lost_display = xlib.XIOErrorHandler(on_lost_display)
        _saves.append(save)
        _handlers.append(self._on_lost_display)
        xlib.XSetIOErrorHandler(self._on_lost_display)
        self.window._event_handlers[xlib.DestroyNotify] = on_destroyed
