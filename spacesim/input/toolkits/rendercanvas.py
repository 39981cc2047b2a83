"""A canvas of rendercanvas, as pygfx uses. Our handlers come after the program's.

A canvas's events do not tell a key's place or a loss of the focus, and a canvas cannot capture the
mouse. Those three come from the toolkit beneath it, where that is Qt or GLFW.
"""

import math
import time
from collections import deque
from contextlib import suppress
from typing import Any

from spacesim.files.keys import KEY_NAMES
from spacesim.input.toolkits.qt import QtWindow, qt_binding
from spacesim.input.window import CLOSED, Buttons, HostWindow, KeyEvent, Updater
from spacesim.types import Size

Event = dict[str, Any]
FIRST, LAST = -math.inf, math.inf  # among a canvas's handlers
NAMES = {
    **{name: name for name in KEY_NAMES if len(name) > 1},
    **{f"Arrow{way}": way for way in ("Up", "Down", "Left", "Right")},
    **{" ": "Space", "Control": "Ctrl", "Escape": "Esc"},
}
# So that a key which is let go under Shift is still known, at least on a US keyboard.
UNSHIFTED = dict(zip('~!@#$%^&*()_+{}|:"<>?', "`1234567890-=[]\\;',./", strict=True))


def _toolkit_beneath(canvas: Any) -> HostWindow | None:
    if qt_binding(canvas):
        return QtWindow(getattr(canvas, "_subwidget", canvas))
    if type(getattr(canvas, "_window", None)).__name__ == "LP__GLFWwindow":
        from spacesim.input.toolkits.glfw import GlfwWindow

        return GlfwWindow(canvas._window)
    return None


class _FromBeneath:
    """Listens to the toolkit beneath. It keeps each key until the canvas reports that key too."""

    def __init__(self, window: HostWindow) -> None:
        self._window = window
        self._keys: deque[tuple[float, KeyEvent]] = deque()  # each with its time

    def key_at(self, time_stamp: float) -> KeyEvent | None:
        """Return the latest key before the moment at which the canvas made an event."""
        key = None
        while self._keys and self._keys[0][0] <= time_stamp:
            _, key = self._keys.popleft()
        return key

    def on_key(self, key: KeyEvent) -> bool:
        self._keys.append((time.perf_counter(), key))
        return False

    def take_back(self) -> None:
        pass

    def release_all(self) -> None:
        self._keys = deque((when, key._replace(is_down=False)) for when, key in self._keys)
        self._window.keyboard.release_all()

    def on_focus(self, has_focus: bool) -> None:
        self._window.mouse.on_focus(has_focus)

    def on_motion(self, dx: float, dy: float, buttons: Buttons) -> None:
        if self._window.mouse_exclusive:
            self._window.mouse.on_motion(dx, dy, buttons)

    def on_press(self, is_ours: bool) -> None:
        pass

    def on_wheel(self, x: float, y: float, notches: float) -> None:
        pass


class CanvasWindow(HostWindow):
    """Translates a canvas's events. One whose propagation the program stops is not ours."""

    def __init__(self, canvas: Any) -> None:
        if canvas.get_closed():
            raise ValueError(CLOSED)
        self._canvas, self._beneath = canvas, _toolkit_beneath(canvas)
        self._from_beneath = _FromBeneath(self)
        self.can_capture = self._beneath is not None and self._beneath.can_capture
        self._notch = 120 if qt_binding(canvas) else 100 / self._notches(1)  # of a wheel's `dy`
        self._handlers: list[tuple[Any, str]] = []
        self._key: KeyEvent | None = None  # between our first handler and our last

    def _listen(self, order: float, **handlers: Any) -> None:
        for kind, handler in handlers.items():
            self._canvas.add_event_handler(handler, kind, order=order)
            self._handlers.append((handler, kind))

    def _install_handlers(self) -> None:
        if self._beneath:
            self._beneath.connect(self._from_beneath, self._from_beneath)
        self._listen(FIRST, key_down=self._before_key, key_up=self._before_key)
        self._listen(FIRST, pointer_down=self._before_press)
        self._listen(
            LAST, key_down=self._after_key, pointer_down=lambda _: self.mouse.on_press(True)
        )
        self._listen(LAST, pointer_move=self._on_move, wheel=self._on_wheel)

    def drive(self, updater: Updater) -> None:
        def before_draw(_: Event) -> None:
            if updater.update():
                self.wake()

        self._listen(FIRST, before_draw=before_draw, close=lambda _: updater.close())

    def disconnect(self) -> None:
        if self._beneath:
            self._beneath.disconnect()
        with suppress(RuntimeError):  # Qt has deleted the canvas already
            for handler, kind in self._handlers:
                self._canvas.remove_event_handler(handler, kind)

    def wake(self) -> None:
        self._canvas.request_draw()

    def size(self) -> Size:
        width, height = self._canvas.get_logical_size()
        return max(1, round(width)), max(1, round(height))

    def _set_capture(self, captured: bool) -> None:
        assert self._beneath
        self._beneath.capture_mouse(captured)

    def _before_key(self, event: Event) -> None:
        """Pass on at once a release, which must never be lost, and a key that frees the mouse."""
        key = self._from_beneath.key_at(event.get("time_stamp", -math.inf)) or _key_of(event)
        is_urgent = not key.is_down or (self.mouse_captured and key.name == "Esc")
        self._key = None if is_urgent else key
        if is_urgent and self.keyboard.on_key(key):
            event["stop_propagation"] = True

    def _after_key(self, event: Event) -> None:
        if self._key:
            self.keyboard.on_key(self._key)

    def _before_press(self, event: Event) -> None:
        self._moved_to(event["x"], event["y"])
        self.mouse.on_press(is_ours=False)  # unless the event reaches our last handler

    def _on_move(self, event: Event) -> None:
        dx, dy = self._moved_to(event["x"], event["y"])
        if not self.mouse_exclusive:
            held = event.get("buttons", ())
            self.mouse.on_motion(dx, dy, Buttons(1 in held, 2 in held or 3 in held))

    def _on_wheel(self, event: Event) -> None:
        self.mouse.on_wheel(event["x"], event["y"], -event["dy"] / self._notch)


def _key_of(event: Event) -> KeyEvent:
    """Return a key by its character, for want of its place."""
    text, held = event["key"], event.get("modifiers", ())
    character = "" if text in NAMES or len(text) != 1 else UNSHIFTED.get(text, text.lower())
    return KeyEvent(
        code=character or text,
        is_down=event["event_type"] == "key_down",
        name=NAMES.get(text, ""),
        character=character,
        with_ctrl="Control" in held,
        is_for_desktop="Alt" in held or "Meta" in held,
    )
