"""A QWidget or a QWindow of PySide6 or PyQt6, through an event filter and a timer."""

import math
import sys
from contextlib import suppress
from importlib import import_module
from typing import Any

from spacesim.desktop import places
from spacesim.input.window import CLOSED, Buttons, HostWindow, KeyEvent, Updater
from spacesim.types import Size

# Ours, by Qt's names for the keys that type no character.
NAMES = {
    **{name: name for name in ("Up", "Down", "Left", "Right", "Shift", "Space", "Tab", "Enter")},
    **{name: name for name in ("Backspace", "Insert", "Delete", "Home", "End", "Pause")},
    **{name: name for name in ("PageUp", "PageDown", *(f"F{n}" for n in range(1, 13)))},
    **{"Control": "Ctrl", "Backtab": "Tab", "Return": "Enter", "Escape": "Esc"},
}
PLACES, KEYPAD = {
    "win32": (places.WINDOWS_PLACES, places.WINDOWS_KEYPAD),
    "darwin": (places.MACOS_ALL_PLACES, places.MACOS_KEYPAD),
}.get(sys.platform, (places.X11_PLACES, places.X11_KEYPAD))
NOTCH = 120  # of a wheel's angle
# The timer never stops, since Python acts on a signal such as SIGTERM only while it runs.
MOVING_MILLISECONDS, RESTING_MILLISECONDS = 8, 250


def qt_binding(window: Any) -> str | None:
    """Return the package of which a window is a QWidget or a QWindow, or None if it is neither."""
    classes = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(window).__mro__}
    for binding in ("PySide6", "PyQt6"):
        if (binding, "QWidget") in classes or (binding, "QWindow") in classes:
            return binding
    return None


class QtWindow(HostWindow):
    """Translates Qt's events. The window's own handlers get each of them afterwards."""

    def __init__(self, window: Any) -> None:
        binding = qt_binding(window)
        self._core, self._gui = (import_module(f"{binding}.{part}") for part in ("QtCore", "QtGui"))
        try:
            self._window, self._is_widget = window, window.isWidgetType()
        except RuntimeError:  # Qt has deleted its object
            raise ValueError(CLOSED) from None
        self._qt, self._application = self._core.Qt, self._gui.QGuiApplication
        self._names = {
            getattr(self._qt.Key, f"Key_{qts}").value: ours for qts, ours in NAMES.items()
        }
        # A capture must move the pointer. Wayland never allows that, and macOS only with leave.
        self.can_capture = (
            sys.platform != "darwin" and self._application.platformName() != "wayland"
        )
        self._updater: Updater | None = None
        self._timer = self._core.QTimer()
        self._returning_to: tuple[float, float] | None = None  # where we have sent the pointer
        self._latest_release: tuple[int, int] | None = None  # a key's code, and the time

    def _install_handlers(self) -> None:
        methods = {"eventFilter": lambda _, watched, event: self._on_event(event)}
        self._filter = type("Filter", (self._core.QObject,), methods)()
        self._window.installEventFilter(self._filter)
        policies = self._qt.FocusPolicy
        self._lends_focus = self._is_widget and self._window.focusPolicy() == policies.NoFocus
        if self._lends_focus:  # or the widget would get no key
            self._window.setFocusPolicy(policies.StrongFocus)
            if not self._window.window().focusWidget():
                self._window.setFocus()

    def drive(self, updater: Updater) -> None:
        self._updater = updater
        self._window.destroyed.connect(lambda *_: updater.close())
        self._application.instance().aboutToQuit.connect(lambda: updater.close())
        self._timer.setTimerType(self._qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._on_timer)
        self._timer.start(MOVING_MILLISECONDS)

    def disconnect(self) -> None:
        self._updater = None
        with suppress(RuntimeError):  # Qt has deleted its object already
            self._timer.stop()
            self._window.removeEventFilter(self._filter)
            if self._lends_focus:
                self._window.setFocusPolicy(self._qt.FocusPolicy.NoFocus)

    def wake(self) -> None:
        if self._updater and self._timer.interval() != MOVING_MILLISECONDS:
            self._timer.start(MOVING_MILLISECONDS)

    def _on_timer(self) -> None:
        is_changing = self._updater is not None and self._updater.update()
        self._timer.setInterval(MOVING_MILLISECONDS if is_changing else RESTING_MILLISECONDS)
        if is_changing:
            is_plain_window = not (self._is_widget or hasattr(self._window, "update"))
            (self._window.requestUpdate if is_plain_window else self._window.update)()

    def size(self) -> Size:
        return max(1, self._window.width()), max(1, self._window.height())

    def is_typing(self) -> bool:
        focus = self._application.focusObject()
        if focus is None or focus is self._window or not focus.isWidgetType():
            return False
        return bool(focus.testAttribute(self._qt.WidgetAttribute.WA_InputMethodEnabled))

    def _on_event(self, event: Any) -> bool:
        kind = self._core.QEvent.Type
        match event.type():
            case kind.KeyPress | kind.KeyRelease if not event.isAutoRepeat():
                key = self._key_of(event)
                if not key.is_down:
                    self._latest_release = _code_and_time(event)
                return self.keyboard.on_key(key)
            case kind.MouseButtonPress | kind.MouseButtonDblClick:
                self._moved_to(*_xy(event.globalPosition()))
                self.mouse.on_press(is_ours=True)
            case kind.MouseMove:
                self._on_move(event)
            case kind.Wheel:
                self.mouse.on_wheel(*_xy(event.position()), event.angleDelta().y() / NOTCH)
            case kind.FocusIn | kind.WindowActivate:
                self._on_focus(True)
            case kind.FocusOut | kind.WindowDeactivate:
                self._on_focus(False)
            case kind.Paint if self._updater:
                if self._updater.update():  # so that the picture is of this very moment
                    self.wake()
            case kind.Hide if self._updater:
                self._on_focus(False)
                self._updater.save()
        return False

    def _key_of(self, event: Any) -> KeyEvent:
        """Return a key by its place. Qt's own `key` is a character, which changes with Shift."""
        code = _native_code(event)
        held, modifier = event.modifiers(), self._qt.KeyboardModifier
        name = f"Num{KEYPAD.index(code)}" if code in KEYPAD else self._names.get(event.key(), "")
        types_something = not (name or held & modifier.KeypadModifier) and event.key() <= 0xFF
        return KeyEvent(
            code=code if code > 0 else -event.key(),
            is_down=event.type() == self._core.QEvent.Type.KeyPress,
            name=name or PLACES.get(code, "").upper(),
            character=chr(event.key()).lower() if types_something else "",
            with_ctrl=bool(held & modifier.ControlModifier),
            is_for_desktop=bool(held & (modifier.AltModifier | modifier.MetaModifier)),
            is_repeat=self._is_unmarked_repeat(event),
        )

    def _is_unmarked_repeat(self, event: Any) -> bool:
        """Return whether a key goes down at the very time at which it came up.

        That is how X11 repeats a key. Qt marks the two events as a repeat only if it has read the
        press by the time that it handles the release, and on a busy machine it often has not.
        """
        is_press = event.type() == self._core.QEvent.Type.KeyPress
        is_from_a_keyboard = all(_code_and_time(event))  # a program's own events have zeros
        return is_press and is_from_a_keyboard and _code_and_time(event) == self._latest_release

    # Qt cannot capture the mouse. So we hide the pointer, and keep sending it back to the middle.

    def _set_capture(self, captured: bool) -> None:
        window, cursor = self._window, self._gui.QCursor
        with suppress(RuntimeError):  # Qt has deleted the window already
            if captured:
                self._captured_at = cursor.pos()
                self._application.setOverrideCursor(cursor(self._qt.CursorShape.BlankCursor))
            else:
                self._application.restoreOverrideCursor()
                cursor.setPos(self._captured_at)
                self._pointer = self._returning_to = None
            if not self._is_widget:
                window.setMouseGrabEnabled(captured)
            elif captured:
                self._had_tracking = window.hasMouseTracking()
                window.setMouseTracking(True)
                window.grabMouse()
            else:
                window.releaseMouse()
                window.setMouseTracking(self._had_tracking)

    def _on_move(self, event: Any) -> None:
        place = _xy(event.globalPosition())
        # Moves from before the pointer was sent back may still come first.
        sent_to, before = self._returning_to, self._pointer
        if sent_to and before and math.dist(place, sent_to) < math.dist(place, before):
            self._pointer, self._returning_to = sent_to, None
        dx, dy = self._moved_to(*place)
        held, button = event.buttons(), self._qt.MouseButton
        left, other = held & button.LeftButton, held & (button.RightButton | button.MiddleButton)
        counts = self._window.devicePixelRatio() if self.mouse_captured else 1
        self.mouse.on_motion(dx * counts, dy * counts, Buttons(bool(left), bool(other)))
        if self.mouse_captured and not self._returning_to:
            width, height = self.size()
            middle = self._window.mapToGlobal(self._core.QPoint(width // 2, height // 2))
            if math.dist(place, _xy(middle)) > min(width, height) / 4:
                self._returning_to = _xy(middle)
                self._gui.QCursor.setPos(middle)


def _native_code(key_event: Any) -> int:
    """Return the system's number for a key's place, or -1 if a program has made the event."""
    code = key_event.nativeVirtualKey() if sys.platform == "darwin" else key_event.nativeScanCode()
    # On macOS the key A has the code 0 too, but a real event there has other native values.
    is_real = code or key_event.nativeModifiers() or key_event.nativeScanCode()
    return code if is_real else -1


def _code_and_time(key_event: Any) -> tuple[int, int]:
    return key_event.nativeScanCode(), key_event.timestamp()


def _xy(point: Any) -> tuple[float, float]:
    return point.x(), point.y()
