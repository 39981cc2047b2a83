"""The window's keyboard and mouse events, passed on to the pilot."""

from pyglet.event import EVENT_HANDLED
from pyglet.window import key

from spacesim.app.keyboard import Keyboard
from spacesim.app.pilot import Pilot
from spacesim.app.window import Window
from spacesim.files.keys import Controls


class Devices:
    def __init__(self, window: Window, pilot: Pilot, controls: Controls) -> None:
        self._window, self._pilot, self._mouse = window, pilot, controls.mouse
        self._keyboard = Keyboard(controls, window)
        self.keys, self.layout = self._keyboard.labels()
        self.captured = False
        self._wheel = 0.0

    def capture(self, captured: bool) -> None:
        if captured != self.captured:
            self.captured = captured
            self._window.set_exclusive_mouse(captured)

    def on_key_press(self, symbol: int, modifiers: int) -> object:
        action = self._keyboard.actions.get(symbol)
        if action == "help":  # the layout may have been switched meanwhile
            self.keys, self.layout = self._keyboard.labels()
        if action and not modifiers & (key.MOD_ALT | key.MOD_WINDOWS | key.MOD_COMMAND):
            self._pilot.press(action, symbol)
        return EVENT_HANDLED  # or pyglet would close the window on Esc

    def on_key_release(self, symbol: int, modifiers: int) -> None:
        self._pilot.release(symbol)

    def on_deactivate(self) -> None:
        """The releases will go to another window."""
        self._pilot.release_keys()
        self._window.forget_keys()
        self.capture(False)

    def on_mouse_press(self, *_: object) -> None:
        self.capture(True)

    def on_mouse_motion(self, x: float, y: float, dx: float, dy: float, *_: object) -> None:
        if self.captured:
            gain = self._mouse.sensitivity
            self._pilot.look(dy * gain * (-1 if self._mouse.invert_pitch else 1), -dx * gain)

    on_mouse_drag = on_mouse_motion

    def on_mouse_scroll(self, x: float, y: float, across: float, notches: float) -> None:
        self._wheel += notches  # a touchpad sends fractions
        whole = int(self._wheel)
        self._wheel -= whole
        for _ in range(abs(whole)):
            self._pilot.press("faster" if whole > 0 else "slower")
