"""Keys, the mouse and the end of a session on Microsoft Windows."""

from collections.abc import Callable
from functools import partial
from typing import Any

from pyglet.libs.win32 import _user32, constants
from pyglet.libs.win32.winkey import keymap
from pyglet.window import key as symbols

from spacesim.desktop.places import WINDOWS_KEYPAD, WINDOWS_PLACES
from spacesim.desktop.system import Key, KeyListener, System

KEYPAD_SYMBOLS = {code: symbols.NUM_0 + digit for digit, code in enumerate(WINDOWS_KEYPAD)}
DOWN = (constants.WM_KEYDOWN, constants.WM_SYSKEYDOWN)
UP = (constants.WM_KEYUP, constants.WM_SYSKEYUP)
SCAN_CODE_TO_VIRTUAL_KEY, VIRTUAL_KEY_TO_CHARACTER = 1, 2  # for MapVirtualKeyW

Handler = Callable[[int, int, int], int | None]


def _character(virtual_key: int) -> str:
    """Return what a key types with no modifier. The upper bits would mark a dead key."""
    return chr(_user32.MapVirtualKeyW(virtual_key, VIRTUAL_KEY_TO_CHARACTER) & 0xFFFF).lower()[0]


def key_of_message(virtual_key: int, details: int) -> Key:
    """Return the key that the wParam and the lParam of a key's message describe."""
    code = details >> 16 & 0x1FF  # the ninth bit tells the arrows from the keypad, for example
    place = WINDOWS_PLACES.get(
        code, ""
    )  # the virtual key, which pyglet uses, moves with the layout
    symbol = KEYPAD_SYMBOLS.get(code) or keymap.get(virtual_key, 0)
    if place or not symbol:
        symbol = ord(_character(virtual_key))
    return Key(code or -virtual_key, place, symbol)  # a program may send a key with no scan code


class Windows(System):
    """A pyglet window on Win32."""

    knows_places = True

    @staticmethod
    def screen_scale(screen: Any) -> float:
        return float(screen.get_scale())

    def _hook(self, message: int, hook: Callable[..., int | None]) -> None:
        """Give a message to `hook`, with pyglet's own handler as its first argument."""
        handlers = self.window._event_handlers
        handlers[message] = partial(hook, handlers.get(message, lambda *_: None))

    def watch_keys(self, listener: KeyListener, release_all: Callable[[], None]) -> None:
        def on_key(stock: Handler, message: int, virtual_key: int, details: int) -> int | None:
            if virtual_key != constants.VK_SHIFT:
                key = key_of_message(virtual_key, details)
                if self._listener(key, message in DOWN, self.window._get_modifiers(details)):
                    return None
            return stock(message, virtual_key, details)

        def on_drag(stock: Handler, *message: int) -> int | None:
            release_all()  # while the window is dragged, Windows keeps the keys to itself
            return stock(*message)

        super().watch_keys(listener, release_all)
        for message in (*DOWN, *UP):
            self._hook(message, on_key)
        self._hook(constants.WM_ENTERSIZEMOVE, on_drag)

    def _key_of(self, symbol: int) -> Key | None:
        """Take only Shift from pyglet, since with both down Windows sends just one release."""
        return super()._key_of(symbol) if symbol in (symbols.LSHIFT, symbols.RSHIFT) else None

    def characters(self) -> str:
        keys = (_user32.MapVirtualKeyW(code, SCAN_CODE_TO_VIRTUAL_KEY) for code in WINDOWS_PLACES)
        return "".join(map(_character, keys))

    def drag_scale(self) -> float:
        """Return the screen's scale, by which pyglet multiplies a captured drag but not a move."""
        return float(self.window.scale)

    def keep_vsync(self) -> None:
        """Set the swap interval again, since pyglet sets it to 0 unless in full screen."""
        self.window.context.set_vsync(self.window.vsync)

    def on_termination(self, save: Callable[[], None]) -> None:
        def on_end_of_session(stock: Handler, message: int, ending: int, reason: int) -> int:
            if ending:
                save()
            return stock(message, ending, reason) or 0

        self._hook(constants.WM_ENDSESSION, on_end_of_session)
