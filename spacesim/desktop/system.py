"""What a pyglet window does alike on every system. x11.py, windows.py and macos.py extend it."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from pyglet.event import EventDispatcher

from spacesim.types import Size


class Key(NamedTuple):
    """A key of the keyboard, as the system reports it."""

    code: Hashable  # the same when the key goes down and comes up, whatever happens in between
    place: str  # one of places.PLACES; empty for any other key, or if the system does not tell
    symbol: int  # pyglet's. For a character it is the character's code, on the present layout


# Takes the key, whether it went down, and pyglet's modifiers. True keeps it from the window.
KeyListener = Callable[[Key, bool, int], bool]
Handlers = defaultdict[str, list[Callable[..., object]]]  # by the event's name


class System:
    """Listens to one pyglet window, and leaves its OpenGL state alone. This is the default."""

    knows_places = False
    text_comes_first = False  # a key's text comes before the key's own event, and not after it
    f_keys_need_fn = False
    has_trackpad = False
    gamepads_by_default = True  # they are looked for unless the key file says otherwise
    _listener: KeyListener

    def __init__(self, window: Any) -> None:
        self.window = window
        self.mouse_captured = False  # by us
        self._handlers: Handlers = defaultdict(list)
        self._if_not_taken: Handlers = defaultdict(list)
        self._if_taken: Handlers = defaultdict(list)
        self._stock_dispatch, window.dispatch_event = window.dispatch_event, self._dispatch

    def listen(self, **handlers: Callable[..., object]) -> None:
        """Get the window's events before its own handlers do. Returning True ends an event.

        pyglet's stack of handlers will not do: `@window.event` would replace ours.
        """
        for event, handler in handlers.items():
            self._handlers[event].append(handler)

    def listen_last(self, **handlers: Callable[..., object]) -> None:
        """Get those events for which none of the window's own handlers has returned True."""
        for event, handler in handlers.items():
            self._if_not_taken[event].append(handler)

    def when_taken(self, handler: Callable[[], None], *events: str) -> None:
        """Call `handler` when one of the window's own handlers takes one of these events."""
        for event in events:
            self._if_taken[event].append(handler)

    def _dispatch(self, event: str, *arguments: object) -> object:
        if any(handler(*arguments) is True for handler in self._handlers.get(event, ())):
            return True
        if taken := self._to_window(event, *arguments):
            for handler in self._if_taken.get(event, ()):
                handler()
        else:
            for handler in self._if_not_taken.get(event, ()):
                handler(*arguments)
        return taken

    def _to_window(self, event: str, *arguments: object) -> object:
        """Dispatch an event, and return whether it was taken, which pyglet's own method hides."""
        window, stock = self.window, self._stock_dispatch
        is_pyglets = getattr(stock, "__qualname__", "") == "BaseWindow.dispatch_event"
        if is_pyglets and (window._allow_dispatch_event or not window._enable_event_queue):
            return EventDispatcher.dispatch_event(window, event, *arguments)
        return stock(event, *arguments)

    def stop_listening(self) -> None:
        for handlers in (self._handlers, self._if_not_taken, self._if_taken):
            handlers.clear()
        self._listener = lambda *_: False

    @staticmethod
    def screen_scale(screen: Any) -> float:
        """Return the factor on a window's size that makes it look as it does at 96 dpi."""
        return 1.0

    def pixels_per_unit(self) -> float:
        """Return the pixels to one unit of the size with which a window is opened."""
        return 1.0

    def nominal_size(self, zoom: float = 1.0) -> Size:
        """Return the window's size with the screen's density, and any `zoom` for it, taken out."""
        density, pixels = zoom * self.pixels_per_unit(), self.window.get_framebuffer_size()
        return max(1, round(pixels[0] / density)), max(1, round(pixels[1] / density))

    def watch_keys(self, listener: KeyListener, release_all: Callable[[], None]) -> None:
        """Pass on each key. Unless `listener` returns True, it then reaches the window's handlers.

        `release_all` is called whenever the system may keep a key's release from us.
        """
        self._listener = listener
        self._release_all = release_all
        self.listen(
            on_key_press=lambda symbol, modifiers: self._on_symbol(symbol, True, modifiers),
            on_key_release=lambda symbol, modifiers: self._on_symbol(symbol, False, modifiers),
            on_deactivate=release_all,
        )

    def _on_symbol(self, symbol: int, down: bool, modifiers: int) -> bool:
        key = self._key_of(symbol)
        return key is not None and self._listener(key, down, modifiers)

    def _key_of(self, symbol: int) -> Key | None:
        """Return the key behind one of pyglet's key events, or None if it was already passed on."""
        return Key(symbol, "", symbol) if symbol else None

    def characters(self) -> str | None:
        """Return what the present layout has at each of PLACES, if the system tells."""
        return None

    @property
    def mouse_exclusive(self) -> bool:
        """Whether the mouse is captured, by us or by the window's own program."""
        names = "_mouse_exclusive", "_exclusive_mouse"  # pyglet's; on Windows it is the second
        return self.mouse_captured or any(getattr(self.window, name, False) for name in names)

    def capture_mouse(self, captured: bool) -> None:
        if captured != self.mouse_captured:
            self.mouse_captured = captured
            self.window.set_exclusive_mouse(captured)

    def motion_scale(self) -> float:
        """Return what pyglet reports for one count of the mouse while no button is down."""
        return 1.0

    def drag_scale(self) -> float:
        """Return what pyglet reports for one count of the mouse while a button is down."""
        return 1.0

    def notches(self, scroll: float) -> float:
        """Return the notches of a wheel, away from the user, for what pyglet calls `scroll_y`."""
        return scroll

    def set_fullscreen(self, fullscreen: bool) -> None:
        self.window.set_fullscreen(fullscreen)

    def keep_vsync(self) -> None:
        """Make the window's vsync setting take effect."""

    def on_termination(self, save: Callable[[], None]) -> None:
        """Call `save` if the system ends the program with no event and no signal."""
