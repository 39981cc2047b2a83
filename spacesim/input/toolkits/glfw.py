"""A window of GLFW. Our callbacks take the place of the program's, and call those too."""

from collections.abc import Callable
from functools import partial
from typing import Any

import glfw

from spacesim.desktop.places import PLACES
from spacesim.input.window import Buttons, HostWindow, KeyEvent
from spacesim.types import Size

# GLFW's keys are places already, and one that types a character has that character's code.
NAMES = {
    **{ord(place): place for place in PLACES.upper()},
    **{glfw.KEY_F1 + n: f"F{n + 1}" for n in range(12)},
    **{glfw.KEY_KP_0 + digit: f"Num{digit}" for digit in range(10)},
    **{
        getattr(glfw, f"KEY_{name.upper()}"): name
        for name in (
            "Up",
            "Down",
            "Left",
            "Right",
            "Space",
            "Tab",
            "Enter",
            "Backspace",
            "Insert",
            "Delete",
            "Home",
            "End",
            "Pause",
        )
    },
    **{glfw.KEY_PAGE_UP: "PageUp", glfw.KEY_PAGE_DOWN: "PageDown"},
    **{glfw.KEY_ESCAPE: "Esc", glfw.KEY_KP_ENTER: "Enter"},
    **{glfw.KEY_LEFT_SHIFT: "Shift", glfw.KEY_RIGHT_SHIFT: "Shift"},
    **{glfw.KEY_LEFT_CONTROL: "Ctrl", glfw.KEY_RIGHT_CONTROL: "Ctrl"},
}
# Calls the program's own callback with the same event, and returns whether that has used it.
ToProgram = Callable[[], bool]


class GlfwWindow(HostWindow):
    """Translates GLFW's callbacks. If one of the program's returns True, its event is not ours."""

    def __init__(self, window: Any) -> None:
        self._window = window
        # For each of GLFW's setters: our callback, and the program's.
        self._callbacks: dict[Callable[..., Any], tuple[object, Any]] = {}
        self._is_connected = False

    def _install_handlers(self) -> None:
        self._is_connected = True
        handlers: dict[Callable[..., Any], Callable[..., None]] = {
            glfw.set_key_callback: self._on_key,
            glfw.set_mouse_button_callback: self._on_button,
            glfw.set_cursor_pos_callback: self._on_pointer,
            glfw.set_scroll_callback: self._on_scroll,
            glfw.set_window_focus_callback: self._on_window_focus,
        }
        for setter, handler in handlers.items():
            ours = partial(self._dispatch, setter, handler)
            self._callbacks[setter] = ours, setter(self._window, ours)

    def _dispatch(
        self, setter: Callable[..., Any], handler: Callable[..., None], *event: Any
    ) -> None:
        def to_program() -> bool:
            _, theirs = self._callbacks[setter]
            return bool(theirs) and theirs(*event) is True

        if self._is_connected:
            handler(to_program, *event[1:])
        else:  # a later callback of the program's still calls ours
            to_program()

    @property
    def _exists(self) -> bool:
        """Whether the window is still there. To touch one that is not would crash the program."""
        # The package forgets a window's callbacks when that is destroyed, or GLFW is terminated.
        kept = [callback for table in glfw._callback_repositories for callback, _ in table.values()]
        return any(ours in kept for ours, _ in self._callbacks.values())

    def disconnect(self) -> None:
        self._is_connected = False
        if not self._exists:
            return
        for setter, (ours, theirs) in self._callbacks.items():
            if (present := setter(self._window, theirs)) is not ours:
                setter(self._window, present)  # the program has set another meanwhile

    def size(self) -> Size:
        width, height = glfw.get_window_size(self._window)
        return max(1, width), max(1, height)

    @property
    def mouse_exclusive(self) -> bool:
        return bool(glfw.get_input_mode(self._window, glfw.CURSOR) == glfw.CURSOR_DISABLED)

    def _set_capture(self, captured: bool) -> None:
        if not self._exists:
            return
        if captured:
            self._cursor_mode = glfw.get_input_mode(self._window, glfw.CURSOR)
        mode = glfw.CURSOR_DISABLED if captured else self._cursor_mode
        glfw.set_input_mode(self._window, glfw.CURSOR, mode)
        self._pointer = glfw.get_cursor_pos(self._window)

    def _on_key(self, to_program: ToProgram, key: int, code: int, action: int, mods: int) -> None:
        name = NAMES.get(key, "")
        character = glfw.get_key_name(key, code) if len(name) == 1 else None
        event = KeyEvent(
            code=(key, code),
            is_down=action != glfw.RELEASE,
            name=name,
            character=(character or "").lower(),
            with_ctrl=bool(mods & glfw.MOD_CONTROL),
            is_for_desktop=bool(mods & (glfw.MOD_ALT | glfw.MOD_SUPER)),
        )
        if not self.keyboard.on_key(event) and to_program() and event.is_down:
            self.keyboard.take_back()

    def _on_button(self, to_program: ToProgram, button: int, action: int, mods: int) -> None:
        is_used = to_program()
        if action == glfw.PRESS:
            self.mouse.on_press(is_ours=not is_used)

    def _on_pointer(self, to_program: ToProgram, x: float, y: float) -> None:
        dx, dy = self._moved_to(x, y)
        if not to_program():
            left, right, middle = (glfw.get_mouse_button(self._window, n) for n in range(3))
            self.mouse.on_motion(dx, dy, Buttons(left, right or middle))

    def _on_scroll(self, to_program: ToProgram, across: float, scroll: float) -> None:
        if not to_program():
            x, y = glfw.get_cursor_pos(self._window)
            self.mouse.on_wheel(x, y, self._notches(scroll))

    def _on_window_focus(self, to_program: ToProgram, has_focus: int) -> None:
        to_program()
        self._on_focus(bool(has_focus))
