"""A pyglet window, ours or another program's. desktop/ has what differs there between systems."""

from collections.abc import Callable
from typing import Any

import pyglet
from pyglet.window import key as symbols
from pyglet.window import mouse as buttons

from spacesim.control.input_state import InputState
from spacesim.desktop import this_system
from spacesim.desktop.places import PLACES
from spacesim.desktop.system import Key, System
from spacesim.files.keys import KEY_NAMES, Controls
from spacesim.input import pyglet_widgets
from spacesim.input.gamepad import Gamepads
from spacesim.input.window import CLOSED, Buttons, HostWindow, KeyEvent, Updater
from spacesim.types import Size

# pyglet's names for the keys that type no character, where they are not ours in capitals.
_SYMBOLS = {
    "Shift": "LSHIFT RSHIFT",
    "Ctrl": "LCTRL RCTRL",
    "Esc": "ESCAPE",
    "Enter": "ENTER NUM_ENTER",
    **{f"Num{n}": f"NUM_{n}" for n in range(10)},
}
NAMES = {
    getattr(symbols, symbol): name
    for name in KEY_NAMES
    for symbol in _SYMBOLS.get(name, name.upper()).split()
    if len(name) > 1
}
DESKTOP_MODIFIERS = symbols.MOD_ALT | symbols.MOD_WINDOWS | symbols.MOD_COMMAND
UPDATE_SECONDS = 1 / 60  # for a window that is not being drawn. One that is, is updated each frame


class PygletWindow(HostWindow):
    """Translates pyglet's events. If a handler of the program returns True, one is not ours."""

    has_gamepads = True

    def __init__(self, window: Any, system: System | None = None) -> None:
        if getattr(window, "context", True) is None:
            raise ValueError(CLOSED)
        self._window, self._system = window, system or this_system()(window)
        self._clock = pyglet.clock.get_default()
        self._gamepads: Gamepads | None = None
        self._next_key_is_taken = False  # the program has taken its text, which came first
        self.f_keys_need_fn = self._system.f_keys_need_fn
        self.has_trackpad = self._system.has_trackpad

    def _install_handlers(self) -> None:
        self._system.watch_keys(self._on_key, self.keyboard.release_all)
        self._system.when_taken(self.keyboard.take_back, "on_key_press")
        self._system.when_taken(lambda: self._on_text(is_taken=True), "on_text", "on_text_motion")
        self._system.listen(
            on_activate=lambda: self.mouse.on_focus(True),
            on_deactivate=lambda: self.mouse.on_focus(False),
            on_mouse_press=lambda *_: self.mouse.on_press(is_ours=False),  # unless it comes through
        )
        self._system.listen_last(
            on_text=lambda _: self._on_text(is_taken=False),
            on_text_motion=lambda _: self._on_text(is_taken=False),
            on_mouse_press=self._on_press,
            on_mouse_motion=self._on_motion,
            on_mouse_drag=self._on_drag,
            on_mouse_scroll=self._on_scroll,
        )

    def drive(self, updater: Updater) -> None:
        self._updater, close_window = updater, self._window.close

        def close() -> None:
            try:
                updater.close()
            finally:
                close_window()

        self._window.close, self._closes = close, (close, close_window)
        self._clock.schedule_interval(self._update, UPDATE_SECONDS)
        self._system.listen(on_draw=self._update)

    def on_termination(self, save: Callable[[], None]) -> None:
        self._system.on_termination(save)

    def _update(self, *_: object) -> None:
        self._updater.update()

    def watch_gamepads(self, input_state: InputState, controls: Controls) -> None:
        self._gamepads = Gamepads(input_state, controls, self._system.gamepads_by_default)
        self._clock.schedule_once(self._start_gamepads, 0.5)  # after the first frames

    def _start_gamepads(self, dt: float) -> None:
        assert self._gamepads
        self._gamepads.watch()

    def disconnect(self) -> None:
        self._clock.unschedule(self._update)
        self._clock.unschedule(self._start_gamepads)
        self._system.stop_listening()
        ours, programs = self._closes
        if self._window.close is ours:
            self._window.close = programs
        if self._gamepads:
            self._gamepads.close()

    def now(self) -> float:
        return float(self._clock.time())

    def size(self) -> Size:
        return self._system.nominal_size()

    def is_typing(self) -> bool:
        return pyglet_widgets.is_typing(self._window)

    def characters(self) -> str | None:
        return (self._system.characters() or PLACES) if self._system.knows_places else None

    @property
    def mouse_captured(self) -> bool:
        return self._system.mouse_captured

    @property
    def mouse_exclusive(self) -> bool:
        return self._system.mouse_exclusive

    def capture_mouse(self, captured: bool) -> None:
        self._system.capture_mouse(captured)

    def _on_key(self, key: Key, is_down: bool, modifiers: int) -> bool:
        event = KeyEvent(
            code=key.code,
            is_down=is_down,
            name=key.place.upper() or NAMES.get(key.symbol, ""),
            character=chr(key.symbol) if ord(" ") < key.symbol <= 0xFF else "",
            with_ctrl=bool(modifiers & symbols.MOD_CTRL),
            is_for_desktop=bool(modifiers & DESKTOP_MODIFIERS),
        )
        is_ours = self.keyboard.on_key(event)
        if is_down and self._next_key_is_taken:
            self.keyboard.take_back()
        self._next_key_is_taken = False
        return is_ours

    def _on_text(self, is_taken: bool) -> None:
        """Keep a key from the camera if the program has taken that key's text."""
        if self._system.text_comes_first:
            self._next_key_is_taken = is_taken
        elif is_taken:
            self.keyboard.take_back()

    def _on_press(self, x: float, y: float, *_: object) -> None:
        self.mouse.on_press(is_ours=not pyglet_widgets.is_at(self._window, x, y))

    def _on_motion(self, x: float, y: float, dx: float, dy: float) -> None:
        scale = self._system.motion_scale()
        self.mouse.on_motion(dx / scale, -dy / scale, Buttons())

    def _on_drag(self, x: float, y: float, dx: float, dy: float, held: int, *_: int) -> None:
        scale = self._system.drag_scale() if self.mouse_exclusive else 1.0
        down = Buttons(bool(held & buttons.LEFT), bool(held & (buttons.RIGHT | buttons.MIDDLE)))
        self.mouse.on_motion(dx / scale, -dy / scale, down)

    def _on_scroll(self, x: float, y: float, across: float, scroll: float) -> None:
        unit = self._system.pixels_per_unit()
        self.mouse.on_wheel(x / unit, self.size()[1] - y / unit, self._system.notches(scroll))
