"""All that spacesim does for macOS.

It follows pyglet's Cocoa source, and has not run on a Mac. So whatever fails here falls back to
pyglet's stock behaviour.
"""

import logging
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

from pyglet.window import key as symbols

from spacesim.defaults import TRACKPAD_SHARE
from spacesim.desktop.places import MACOS_ALL_PLACES
from spacesim.desktop.system import Key, KeyListener, System

log = logging.getLogger(__name__)

SCROLL_WHEEL = 22  # Cocoa's type of event
_observers: list[object] = []  # Cocoa may call them after their windows have gone


@contextmanager
def _falling_back_to_pyglet(what: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        log.warning(f"{what} is left to pyglet ({error!r})")


class MacOS(System):
    """A pyglet window on Cocoa."""

    text_comes_first = f_keys_need_fn = has_trackpad = True
    # pyglet opens every HID device to find them, so macOS would ask for leave to see all keys.
    gamepads_by_default = False
    _latest: Key | None = None  # the key whose event pyglet is about to dispatch
    _windowed_points: dict[str, int] | None = None
    _is_from_a_wheel = False  # the latest scrolling came from a mouse's wheel
    _left_with_mouse = False  # whether we had captured it when the window lost the focus

    def __init__(self, window: Any) -> None:
        super().__init__(window)
        self.listen(on_activate=self._on_activate, on_deactivate=self._on_deactivate)
        self._watch_scrolling()

    def pixels_per_unit(self) -> float:
        """Return the screen's scale. A window's size is set in points, but read in pixels."""
        return float(self.window.scale)

    # Keys

    def watch_keys(self, listener: KeyListener, release_all: Callable[[], None]) -> None:
        """Read each key in pyglet's getSymbol, which its view calls just before the key's event."""
        super().watch_keys(listener, release_all)
        with _falling_back_to_pyglet("finding keys by their place"):
            view: Any = import_module("pyglet.window.cocoa.pyglet_view")
            stock = view.getSymbol

            def get_symbol(event: Any) -> Any:
                symbol = stock(event)
                with _falling_back_to_pyglet("this key"):
                    code = event.keyCode()
                    place = MACOS_ALL_PLACES.get(code, "")
                    self._latest = Key(("keyCode", code), place, symbol or 0)
                return symbol

            view.getSymbol, self.knows_places = get_symbol, True

    def _key_of(self, symbol: int) -> Key | None:
        if symbol in (symbols.LCOMMAND, symbols.RCOMMAND):
            self._release_all()  # while Command is down, Cocoa reports no key's release
        latest, self._latest = self._latest, None
        # A modifier key does not pass through getSymbol.
        return latest if latest and latest.symbol == (symbol or 0) else super()._key_of(symbol)

    # The mouse

    def motion_scale(self) -> float:
        """Return the screen's scale, by which pyglet multiplies a move but not a drag."""
        return self.pixels_per_unit()

    def _watch_scrolling(self) -> None:
        """Tell a wheel from a trackpad in pyglet's getMouseDelta, which has Cocoa's event."""
        with _falling_back_to_pyglet("telling a wheel from a trackpad"):
            view: Any = import_module("pyglet.window.cocoa.pyglet_view")
            stock = view.getMouseDelta

            def get_mouse_delta(event: Any) -> Any:
                with suppress(AttributeError):
                    if event.type() == SCROLL_WHEEL:  # any other event would fail at the question
                        self._is_from_a_wheel = not event.hasPreciseScrollingDeltas()
                return stock(event)

            view.getMouseDelta = get_mouse_delta

    def notches(self, scroll: float) -> float:
        """Undo pyglet's change of sign, and weaken a trackpad. A wheel's slow notch is only 0.1."""
        if self._is_from_a_wheel and scroll:
            return -math.copysign(max(1.0, abs(scroll)), scroll)
        return -scroll * TRACKPAD_SHARE

    def _on_deactivate(self) -> None:
        self._left_with_mouse = self.mouse_captured

    def _on_activate(self) -> None:
        """Free the mouse, which pyglet captures again after Command-Tab though we had let it go."""
        was_ours, self._left_with_mouse = self._left_with_mouse, False
        if was_ours and not self.mouse_captured:
            with _falling_back_to_pyglet("the mouse"):
                self.window.set_exclusive_mouse(False)

    # The window

    def set_fullscreen(self, fullscreen: bool) -> None:
        """Keep the size in points, since on the way back pyglet would take pixels for points."""
        if fullscreen:
            with _falling_back_to_pyglet("the window's size"):
                width, height = self.nominal_size()
                self._windowed_points = {"width": width, "height": height}
            self.window.set_fullscreen(True)
        else:
            self.window.set_fullscreen(False, **(self._windowed_points or {}))

    def on_termination(self, save: Callable[[], None]) -> None:
        """Save at Cocoa's last notice before Command-Q, the Dock or a logout ends us."""
        with _falling_back_to_pyglet("quitting"):
            cocoa = import_module("pyglet.libs.darwin.cocoapy")
            name = f"SpacesimObserver{len(_observers)}"  # a class's name can be used only once
            subclass = cocoa.ObjCSubclass("NSObject", name)  # which keeps the method

            def terminating_(observer: Any, notification: Any) -> None:
                save()

            subclass.method("v@")(terminating_)
            observer = cocoa.ObjCClass(name).alloc().init()
            _observers.append((subclass, observer))
            centre = cocoa.ObjCClass("NSNotificationCenter").defaultCenter()
            centre.addObserver_selector_name_object_(
                observer,
                cocoa.get_selector("terminating:"),
                cocoa.CFSTR("NSApplicationWillTerminateNotification"),
                None,
            )
